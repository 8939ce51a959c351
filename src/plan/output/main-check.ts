// Reads the target and the readers of a file. Decides what takes the place of `require.main === module`.
import { dirname } from 'node:path';
import { relativePath } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { MainCheck } from '../requires/lifts/lift.js';
import type { OutputContext } from './context.js';

function startEndings({ state, renames }: OutputContext, { path, package: owner }: Module): string[] {
  const { project } = state.program;
  const folders = [...new Set([dirname(path), owner.folder])].filter((folder) => {
    const entry = project.resolver.resolve(`${folder}/`, path, 'require');
    return entry.kind === 'file' && entry.path === path;
  });
  return ['', '.js', ...folders.map((folder) => `/${relativePath(folder, renames.get(path)?.to ?? path)}`)];
}

export function planMainCheck(context: OutputContext, module: Module): MainCheck | undefined {
  const { state } = context;
  if (!module.facts?.mainChecks.length || !state.converts(module)) return undefined;
  const { startedThrough } = state.tools.readersOf(module).find((reader) => reader.startedThrough) ?? {};
  const form = state.hasImportMetaFields(module) && startedThrough === undefined ? 'meta' : 'exact';
  return { form, endings: startEndings(context, module), startedThrough };
}
