// Reads the target and the readers of a file. Decides what takes the place of `require.main === module`.
import { basename, dirname, resolve } from 'node:path';
import { relativePath } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { scriptsOf } from '../../project/packages.js';
import type { MainCheck } from '../requires/lifts/lift.js';
import type { PlanState } from '../state.js';
import type { OutputContext } from './context.js';

function startEndings({ state, renames }: OutputContext, { path, package: owner }: Module): string[] {
  const { project } = state.program;
  const folders = [...new Set([dirname(path), owner.folder])].filter((folder) => {
    const entry = project.resolver.resolve(`${folder}/`, path, 'require');
    return entry.kind === 'file' && entry.path === path;
  });
  return ['', '.js', ...folders.map((folder) => `/${relativePath(folder, renames.get(path)?.to ?? path)}`)];
}

/** Whether a script of the package, or a path in the code, starts the file as `node server` or `node .`. */
function isStartedLoosely({ program: { project, roles } }: PlanState, module: Module): boolean {
  const { folder, file } = module.package;
  const paths = scriptsOf(module.package).flatMap(([, script]) =>
    [...script.matchAll(/\bnode(?:mon)?(?: +-\S+)* +([^\s;&|]+)/g)].map(([, path = '']) =>
      resolve(folder, path),
    ),
  );
  const leadsThere = (path: string): boolean => {
    const found = project.resolver.resolve(path, file, 'require');
    return path !== module.path && found.kind === 'file' && found.path === module.path;
  };
  const namings = roles.namings.get(module) ?? [];
  return (
    paths.some(leadsThere) || namings.some(({ string }) => basename(string.path) !== basename(module.path))
  );
}

export function planMainCheck(context: OutputContext, module: Module): MainCheck | undefined {
  const { state } = context;
  const [first] = module.facts?.mainChecks ?? [];
  if (!first || !state.converts(module)) return undefined;
  const endings = startEndings(context, module);
  const reader = state.tools.readersOf(module).find(({ startedThrough }) => startedThrough);
  if (reader?.startedThrough)
    return { form: 'exact', endings, wrapper: { tool: reader.tool, variable: reader.startedThrough } };
  if (state.hasImportMetaFields(module) && !state.limitOn(module, 'import-meta-main'))
    return { form: 'meta', endings };
  if (!state.isPure(module) || isStartedLoosely(state, module)) return { form: 'exact', endings };
  state.note(module, { ...reason('mainCheckIsShort', { file: basename(module.path) }), at: first.start });
  return { form: 'short', endings };
}
