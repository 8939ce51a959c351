// What the name of a file says about it, by the customs of all tools.
import { basename } from 'node:path';
import type { Module } from '../../graph/module.js';
import { declaredRange } from '../../project/packages.js';

/** Migration tools record what they have applied by file name. */
export const isMigration = (path: string): boolean =>
  /(^|\/)(migrations?|migrate|seeders|seeds)\/[^/]+$/.test(path);

/** Files that tests read or run as samples. */
export const isFixture = (path: string): boolean => /(^|\/)_*(test)?fixtures?_*\//.test(path);

export const looksLikeTest = (name: string): boolean =>
  /(^|\/)(tests?|specs?|__tests__)\/|(^|[/._-])(test|spec)\.[cm]?[jt]s$|(^|\/)test-[^/]*$/i.test(name);

/** `webpack.config.js`, `karma.conf.js`, `.eslintrc.js`, and `gulpfile.js` in a package that depends on gulp. */
export function looksLikeConfig({ path, package: owner }: Module): boolean {
  const name = basename(path);
  const tool = /^(\w+)file\.[cm]?[jt]s$/i.exec(name)?.[1]?.toLowerCase();
  if (tool !== undefined) return declaredRange(owner, tool) !== undefined;
  return /^([\w.-]+\.conf(ig)?(\.[\w-]+)?|\.[\w-]+(\.[\w-]+)?)\.[cm]?[jt]s$/i.test(name);
}
