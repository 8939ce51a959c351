// What a person would call a module, and its value.
import { basename, dirname } from 'node:path';
import { camelCase } from '../../base/identifiers.js';
import type { Module } from '../../graph/module.js';

/** The file's name, or for an index that of its folder or package. The folder of a checkout may be called anything. */
export function titleOf({ path, package: owner }: Module): string {
  const stem = basename(path).replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
  const isTop = dirname(path) === owner.folder || /^(src|lib)$/.test(basename(dirname(path)));
  return stem !== 'index'
    ? stem
    : isTop
      ? String(owner.manifest.name ?? 'api').replace(/^@.*\//, '')
      : basename(dirname(path));
}

export function valueNameOf(module: Module): string | undefined {
  const { holder, value } = module.facts?.exports.single ?? {};
  const own = holder?.name ?? value?.constant?.name ?? value?.ownName;
  return own !== undefined && own.length > 2
    ? own
    : basename(module.path).startsWith('index.')
      ? camelCase(titleOf(module))
      : undefined;
}
