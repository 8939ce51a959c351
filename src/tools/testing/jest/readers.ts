// What jest can take in the files that it loads.
import { isTypeScript } from '../../../base/paths.js';
import type { Upgrade } from '../../../diagnostics/index.js';
import type { Module } from '../../../graph/module.js';
import type { ProgramAnalysis } from '../../../program/index.js';
import { isAmong, versionInUse } from '../../../project/versions.js';
import type { Reader } from '../../reader.js';
import { isOneOf, withAllTheyLoad } from '../../support/files.js';
import type { PlanView } from '../../tool.js';
import { babelLacks } from '../babel.js';
import { filesNamedBy, isManualMock, jestCalls, outputsOf, type Suite } from './suite.js';

export const NEWER_JEST: Upgrade = { package: 'jest', version: '29' };
/** Before this, jest has no mocks for ES modules and no `node:` prefix. */
export const FULL_SUPPORT = '>=27.1.1';

const NODE_ENVIRONMENT = /^(jest-environment-)?node$/;

/** The settings whose files Node loads, outside the sandbox of the tests. */
const PLUGINS = [
  ...['globalSetup', 'globalTeardown', 'testEnvironment', 'transform', 'reporters', 'runner', 'testRunner'],
  ...['testSequencer', 'testResultsProcessor', 'watchPlugins', 'dependencyExtractor'],
];

/** JavaScript in ES syntax cannot be kept, so each of its mocks must have a form for real ES modules. A factory at the top level has. */
const needsCompiling = (module: Module): boolean =>
  module.facts?.esSyntax === true &&
  !isTypeScript(module.path) &&
  jestCalls(module).some(({ method, statement, factory }) => method !== 'mock' || !statement || !factory);

/** Without its flag, jest has a transformer compile an `.mjs` file. With it, jest refuses to require one. */
const requiresMjs = ({ edges, compilesImports }: Module): boolean =>
  edges.some(
    ({ request: { via, specifier = '' } }) =>
      specifier.endsWith('.mjs') && (via === 'require' || (via === 'import' && compilesImports)),
  );

/** Whether jest could run the suite's files as real ES modules. It reads the names of CommonJS exports since 26.6. */
export function canRunNatively(suite: Suite): boolean {
  const staysCompiled = (module: Module): boolean =>
    outputsOf(suite, module).includes('commonjs') ||
    (!suite.hasFlag && (needsCompiling(module) || requiresMjs(module)) && isCompilable(suite, module));
  return isAmong(suite.release, '>=26.6') && ![...suite.loaded].some(staysCompiled);
}

export const isCompilable = (suite: Suite, module: Module): boolean =>
  outputsOf(suite, module).every((output) => output === 'as-asked' || output === 'commonjs');

/** Jest calls what a CommonJS set-up file exports, and never the default of an ES module. */
const mayExportFunction = ({ facts }: Module): boolean =>
  facts !== undefined && facts.exports.references.length > 0 && !facts.exports.named;

function namedFileReaders(suite: Suite, program: ProgramAnalysis): Reader[] {
  const named = (...keys: string[]): Module[] =>
    suite.runs.flatMap(({ config }) => filesNamedBy(program, config, ...keys));
  const plugins = named(...PLUGINS);
  // Node's `require` compiles these, and knows nothing of `moduleNameMapper`: `./a.js` would not find `a.ts`.
  const belowTypeScript = withAllTheyLoad(
    program,
    plugins.filter(({ path }) => isTypeScript(path)),
  );
  const required = [
    ...named('snapshotSerializers', 'snapshotResolver'),
    ...named('setupFiles', 'setupFilesAfterEnv').filter(mayExportFunction),
    ...belowTypeScript,
  ];
  const isOld = !isAmong(suite.release, '>=27');
  const standIns = suite.runs.flatMap(({ mapped }) => [...mapped.values()].flatMap((one) => one ?? []));
  const configs = suite.runs.flatMap(({ config }) => program.graph.scriptAt(config.own.file) ?? []);
  return [
    { how: 'require', reads: isOneOf(required), lacks: ['modules'] },
    {
      how: 'require',
      reads: isOneOf([...plugins, ...named('resolver')]),
      ...(isOld && { lacks: ['modules'], upgrade: NEWER_JEST }),
    },
    // Jest 26 requires its config, and writes to it.
    {
      how: isOld ? 'require' : 'import',
      reads: isOneOf(configs),
      ...(isOld && { lacks: ['modules'], upgrade: NEWER_JEST }),
    },
    { how: 'import', reads: isOneOf(standIns) },
    {
      how: 'import',
      reads: (module) => isManualMock(module) && suite.loaded.has(module),
      exports: 'by-name',
    },
  ];
}

/** Jest adds the syntax plugins of a preset of its own to Babel's. */
function parserReader(suite: Suite, { project }: ProgramAnalysis): Reader {
  const plugins = versionInUse(project.packages, 'babel-preset-current-node-syntax', suite.package)?.version;
  const lacks = babelLacks(project, suite.package).filter(
    (feature) =>
      feature === 'string-export-names' || (feature === 'import-attributes' && !isAmong(plugins, '>=1.1')),
  );
  return {
    how: 'run',
    reads: (module) =>
      suite.runs.some(
        ({ loaded, transformers }) =>
          loaded.has(module) && transformers.of(module.path)?.name === 'babel-jest',
      ),
    lacks,
    upgrade: { package: '@babel/core', version: '7' },
  };
}

/** Before jest 27, jsdom is the default, and there only the wrapper of a CommonJS file gives it `global`. */
function wouldLoseGlobal(suite: Suite, module: Module): boolean {
  if (isAmong(suite.release, '>=27') || !module.facts?.names.globals.has('global')) return false;
  const runsInJsdom = suite.runs.some(
    ({ loaded, config }) =>
      loaded.has(module) && !NODE_ENVIRONMENT.test(config.string('testEnvironment') ?? ''),
  );
  return runsInJsdom && !outputsOf(suite, module).includes('commonjs');
}

export function jestReaders(suite: Suite, { program }: PlanView): Reader[] {
  const { loaded, uncompiled, runs } = suite;
  const canBeNative = canRunNatively(suite);
  const isOld = !isAmong(suite.release, FULL_SUPPORT);
  const upgrade = isOld ? NEWER_JEST : undefined;
  const tests = new Set(runs.flatMap((run) => run.tests));
  const cannotLoad = (module: Module): boolean =>
    loaded.has(module) &&
    (outputsOf(suite, module).includes('unknown') || (!canBeNative && !isCompilable(suite, module)));
  return [
    {
      how: 'run',
      reads: (module) => tests.has(module),
      runsTests: true,
      picksUp: (path) => runs.some(({ config }) => config.finds(path)),
    },
    { how: 'run', reads: cannotLoad, lacks: ['modules'], upgrade },
    { how: 'run', reads: (module) => wouldLoseGlobal(suite, module), lacks: ['modules'], upgrade },
    // Jest 29 has only `import.meta.url`, whatever the version of Node.
    {
      how: 'run',
      reads: (module) => loaded.has(module),
      lacks: ['import-meta-fields'],
      upgrade,
      style: isOld ? { nodePrefix: false } : undefined,
    },
    { how: 'run', reads: (module) => uncompiled.has(module), lacks: ['require-of-modules'] },
    {
      how: 'run',
      reads: (module) => loaded.has(module) && !suite.native,
      lacks: ['import-meta', 'top-level-await'],
      upgrade,
    },
    {
      how: 'run',
      reads: (module) => loaded.has(module) && suite.native && isTypeScript(module.path),
      lacks: ['import-equals'],
    },
    parserReader(suite, program),
    ...namedFileReaders(suite, program),
  ];
}
