import { dirname, resolve } from 'node:path';
import { relativePath } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Reader } from '../reader.js';
import { allCommands, positionals } from '../support/commands.js';
import { allValues } from '../support/config-value.js';
import { entriesOf, itemsOf, readConfig, scalarOf, stringOf, stringsOf, valueAt } from '../support/config.js';
import { withAllTheyLoad } from '../support/files.js';
import type { Tool } from '../tool.js';
import { matchesGlob } from './patterns.js';

const CONFIG = /^karma([.-][\w-]+)?\.conf(ig)?([.-][\w-]+)?\.js$/;
const BUNDLERS = /^(webpack|rollup|esbuild|browserify|commonjs)$/;
const ONLY_COMMONJS = /^(browserify|commonjs)$/;

/** `files` become script tags, unless a preprocessor bundles them. */
function readersOf(program: ProgramAnalysis, file: string): Reader[] {
  // The settings may be the argument of a call that the config returns: `(config) => config.set({ files })`.
  const config = allValues(readConfig(file)?.root).find(
    (value) => value.kind === 'object' && value.entries.has('files'),
  );
  const base = resolve(dirname(file), stringOf(valueAt(config, 'basePath')) ?? '.');
  const matches = (pattern: string, { path }: Module): boolean =>
    matchesGlob(relativePath(base, resolve(base, pattern)), relativePath(base, path));
  const included = itemsOf(valueAt(config, 'files'))
    .filter(
      (item) => scalarOf(valueAt(item, 'included')) !== false && stringOf(valueAt(item, 'type')) !== 'module',
    )
    .flatMap((item) => stringOf(item) ?? stringOf(valueAt(item, 'pattern')) ?? []);
  const served = program.graph.modules.filter((module) =>
    included.some((pattern) => matches(pattern, module)),
  );
  const preparedBy = (names: RegExp): Set<Module> => {
    const patterns = entriesOf(valueAt(config, 'preprocessors')).filter(([, list]) =>
      stringsOf(list).some((name) => names.test(name)),
    );
    const entries = served.filter((module) => patterns.some(([pattern]) => matches(pattern, module)));
    return withAllTheyLoad(program, entries);
  };
  const [bundled, commonJs, all] = [preparedBy(BUNDLERS), preparedBy(ONLY_COMMONJS), new Set(served)];
  return [
    { how: 'classic-script', reads: (module) => all.has(module) && !bundled.has(module), fixedName: true },
    { how: 'bundle', reads: (module) => bundled.has(module) },
    { how: 'bundle', reads: (module) => commonJs.has(module), lacks: ['modules'], fixedName: true },
    { how: 'run', reads: (module) => all.has(module), fixedName: true },
  ];
}

export const karma: Tool = {
  name: 'karma',
  docs: 'https://karma-runner.github.io/6.4/config/files.html',
  configs: [{ name: CONFIG, how: 'require', findsRenamed: false }],
  readers({ package: owner }, { program, modules }) {
    const named = allCommands(program.project, owner, 'karma').flatMap((command) =>
      positionals(command).map(({ value }) => resolve(command.folder, value)),
    );
    return modules
      .filter(
        (module) =>
          named.includes(module.path) ||
          (module.package === owner && CONFIG.test(module.name.replace(/.*\//, ''))),
      )
      .flatMap(({ path }) => readersOf(program, path));
  },
};
