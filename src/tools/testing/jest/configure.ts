// What jest must be told about the new format and names.
import { extname } from 'node:path';
import { isTypeScript } from '../../../base/paths.js';
import { type Finding, findingIn, reason } from '../../../diagnostics/index.js';
import type { Module } from '../../../graph/module.js';
import type { ConfigEdit } from '../../../plan/plan.js';
import { readText } from '../../../project/disk.js';
import { isAmong, versionInUse } from '../../../project/versions.js';
import { type Command, rewriteCommands } from '../../support/commands.js';
import { Code } from '../../support/config-edit.js';
import { valueAt } from '../../support/config.js';
import type { Outcome, PlanView, ToolChanges } from '../../tool.js';
import { type ConfigChange, configEdit, distinct, isPossible } from '../config-changes.js';
import type { JestConfig } from './config.js';
import { addVmFlag } from './flag.js';
import { addTo, renameChanges, setAt } from './renames.js';
import type { Run, Suite } from './suite.js';
import type { Transformer } from './transformers.js';

/** TypeScript names `a.ts` as `./a.js`. */
const RELATIVE_SCRIPT = '^(\\.{1,2}/.*)\\.js$';

/** A mapper that is computed, as by `pathsToModuleNameMapper(paths)`, is spread into a new one. */
function mapperChange(config: JestConfig): ConfigChange {
  const { file, value } = config.placeOf('moduleNameMapper');
  if (value?.kind !== 'unknown') return setAt(config, 'moduleNameMapper', '$1', RELATIVE_SCRIPT);
  const computed = readText(file)?.slice(value.start, value.end);
  const entry = `'${RELATIVE_SCRIPT.replaceAll('\\', '\\\\')}': '$1'`;
  return setAt(config, 'moduleNameMapper', new Code(`{ ${entry}, ...${computed} }`));
}

/** ts-jest does not follow `nodenext`, so it is told which format to emit. https://kulshekhar.github.io/ts-jest/docs/guides/esm-support */
function tsConfigChanges(
  suite: Suite,
  plan: PlanView,
  { transformers }: Run,
  transformer: Transformer,
): ConfigChange[] {
  const { native } = suite;
  const typescript = versionInUse(plan.program.project.packages, 'typescript', suite.package)?.version;
  // `bundler` came with TypeScript 5, and 6 deprecates `node`.
  const hasBundler = !isAmong(typescript, native ? '<5' : '<6') && (native || typescript !== undefined);
  const tsconfig = {
    module: native ? 'esnext' : 'commonjs',
    moduleResolution: hasBundler ? 'bundler' : 'node',
    esModuleInterop: true,
  };
  const { file, path, value } = transformers.tsJestOptions(transformer);
  const set = (at: ConfigChange['path'], to: unknown): ConfigChange => ({
    file,
    path: at,
    action: 'set',
    value: to,
    setting: 'ts-jest',
  });
  if (!value) {
    const options = native ? { useESM: true, tsconfig } : { tsconfig };
    return [path.at(-1) === 1 ? set(path.slice(0, -1), ['ts-jest', options]) : set(path, options)];
  }
  const given = valueAt(value, 'tsconfig');
  const overrides =
    given?.kind === 'object'
      ? Object.entries(tsconfig).map(([name, to]) => set([...path, 'tsconfig', name], to))
      : [];
  return [
    ...(native ? [set([...path, 'useESM'], true)] : []),
    ...(given ? overrides : [set([...path, 'tsconfig'], tsconfig)]),
  ];
}

function formatChanges(suite: Suite, plan: PlanView, run: Run, converted: readonly Module[]): ConfigChange[] {
  const { config, transformers } = run;
  const extensions = new Set(converted.map(({ path }) => extname(path)));
  const listed = config.strings('extensionsToTreatAsEsm') ?? [];
  const unlisted = ['.ts', '.tsx', '.jsx'].filter(
    (end) => suite.native && extensions.has(end) && !listed.includes(end),
  );
  const compilers = converted
    .filter(({ path }) => isTypeScript(path) || transformers.output(path) !== 'unchanged')
    .map(({ path }) => transformers.of(path));
  return [
    ...(converted.some(({ path }) => isTypeScript(path)) && !config.mapped('./a.js')
      ? [mapperChange(config)]
      : []),
    ...unlisted.flatMap((end) => addTo(config, 'extensionsToTreatAsEsm', end, listed)),
    ...[...new Set(compilers)].flatMap((one) =>
      one?.name === 'ts-jest' ? tsConfigChanges(suite, plan, run, one) : [],
    ),
  ];
}

function flagEdits({ commands, package: owner }: Suite): ConfigEdit[] {
  // The commands are split anew for the edit, so they are told by where they run.
  const isOurs = ({ folder }: Command): boolean => commands.some((command) => command.folder === folder);
  return rewriteCommands(commands, (command) =>
    isOurs(command) ? addVmFlag(command, owner.folder) : [],
  ).map((edit) => ({
    ...edit,
    step: 'jest',
    reason: reason('jestGetsFlag'),
  }));
}

export function configureJest(suite: Suite, plan: PlanView, { renames }: Outcome): ToolChanges {
  const edits: ConfigEdit[] = [];
  const findings: Finding[] = [];
  for (const run of suite.runs) {
    const converted = [...run.loaded].filter((module) => plan.converts(module));
    for (const change of formatChanges(suite, plan, run, converted)) {
      const { value } = change;
      if (!run.config.own.foreign && isPossible(change)) edits.push(configEdit(change, 'jest'));
      else
        findings.push(findingIn(change.file, reason('addToJestConfig', { path: [...change.path], value })));
    }
  }
  if (suite.native && [...suite.loaded].some((module) => plan.converts(module))) {
    edits.push(...flagEdits(suite));
    if (suite.commands.length === 0) findings.push(findingIn(suite.package.file, reason('jestNotStarted')));
  }
  const forRenames = distinct(renameChanges(suite, plan, renames));
  return {
    findings,
    edits: [...edits, ...forRenames.map((change) => configEdit(change, 'renames'))],
  };
}
