// The changes to tsconfig files.
import { basename, dirname } from 'node:path';
import { getOrCreate } from '../../../base/collections.js';
import { setJson } from '../../../base/json.js';
import { isDeclarationFile, isInside } from '../../../base/paths.js';
import { type Finding, findingIn, reason } from '../../../diagnostics/index.js';
import type { Module } from '../../../graph/module.js';
import type { ConfigEdit } from '../../../plan/plan.js';
import { outDirOf, type Tsconfig } from '../../../project/tsconfig.js';
import { majorOf, versionInUse } from '../../../project/versions.js';
import { findingNear } from '../../support/findings.js';
import type { PlanView, Setup, ToolChanges } from '../../tool.js';
import { moduleOptions } from './options.js';

/** The converted files whose imports were compiled to requires. */
export const compiledSources = (state: PlanView): Module[] =>
  state.converting().filter(({ path, compilesImports }) => compilesImports && !isDeclarationFile(path));

function planTsconfig(
  state: PlanView,
  findings: Finding[],
  config: Tsconfig,
  options: Map<string, Record<string, unknown>>,
): void {
  const { project } = state.program;
  const owner = project.packages.ownerOf(config.file);
  const major = majorOf(versionInUse(project.packages, 'typescript', owner)?.version);
  if (/cjs|commonjs/i.test(basename(config.file)))
    return void findings.push(findingIn(config.file, reason('buildWritesCommonJs')));
  if (major !== undefined && major < 5)
    findings.push(findingNear(owner.file, '"typescript"', reason('typeScriptTooOld', { major })));
  for (const [name, value] of Object.entries(moduleOptions(config.options, major))) {
    // An inherited option is changed where it is set, unless that file serves other packages too.
    const origin = config.origins[name];
    const home =
      origin && project.tree.files.has(origin) && project.packages.ownerOf(origin) === owner
        ? origin
        : config.file;
    getOrCreate(options, home, (): Record<string, unknown> => ({}))[name] = value;
  }
  const outDir = outDirOf(config);
  if (outDir && project.scripts.some(({ path }) => isInside(outDir, path))) {
    findings.push(findingIn(config.file, reason('outputIsStale', { folder: project.nameOf(outDir) })));
  }
}

export function configureTypeScript(setup: Setup, state: PlanView): ToolChanges {
  const { project } = state.program;
  const findings: Finding[] = [];
  const options = new Map<string, Record<string, unknown>>();
  const folders = new Set(
    compiledSources(state)
      .flatMap(({ path }) => project.tsconfigOf(path)?.file ?? [])
      .map((file) => dirname(file)),
  );
  const configs = project.tsconfigs.filter(({ file }) => folders.has(dirname(file)));
  const inherits = (config: Tsconfig): boolean =>
    Object.values(config.origins).some(
      (origin) => origin !== config.file && configs.some(({ file }) => file === origin),
    );
  for (const config of configs.filter(({ file }) => project.packages.ownerOf(file) === setup.package))
    if (
      basename(config.file) === 'tsconfig.json' ||
      config.origins.module === config.file ||
      !inherits(config)
    )
      planTsconfig(state, findings, config, options);

  const edits = [...options].map(([file, changes]): ConfigEdit => ({
    file,
    step: 'typescript',
    rewrite: (text = '') =>
      Object.entries(changes).reduce(
        (edited, [name, value]) => setJson(edited, ['compilerOptions', name], value),
        text,
      ),
  }));
  return { edits, findings };
}
