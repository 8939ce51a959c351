// The modules that a command has Node require before the program's own files: `node -r ./tracing.js app.js`.
import { join, resolve } from 'node:path';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { readText } from '../../project/disk.js';
import type { Package } from '../../project/packages.js';
import {
  allCommands,
  type Command,
  commandsIn,
  flagValues,
  NODE_VALUED_FLAGS,
  positionals,
  variableOf,
} from '../support/commands.js';
import { allValues, readConfig, stringOf, stringsOf, valueAt } from '../support/config.js';
import type { Preload, Setup, Tool } from '../tool.js';

const TEST_FILE = /(^|\/)(tests?|specs?|__tests__)(\/|\.)|[._-](test|spec)\./;
const PRELOAD_OPTION = /(?:^|\s)(?:-r|--require|--import)[\s=]+["']?([^\s"']+)/g;
/** For these, `-r` is short for `--require`. For others it may be `--recursive` or `--reporter`. */
const TAKES_SHORT_FLAG = /^(node|nodemon|node-dev|babel-node|ts-node|ts-node-dev|tsx|mocha|tape|uvu)$/;
const STARTS_ONE_SCRIPT = /^(node|nodemon|node-dev|babel-node|ts-node|ts-node-dev|tsx)$/;

const preloadedBy = (options = ''): string[] =>
  [...options.matchAll(PRELOAD_OPTION)].map(([, specifier = '']) => specifier);

function specifiersOf(command: Command): string[] {
  const flags = ['--require', '--import', ...(TAKES_SHORT_FLAG.test(command.name) ? ['-r'] : [])];
  return [
    ...flagValues(command, ...flags).map(({ value }) => value),
    ...preloadedBy(variableOf(command, 'NODE_OPTIONS')?.value),
    ...(command.name === 'babel-node' ? ['@babel/register'] : []),
  ];
}

/** The script that the command starts. A command that names none, or is no plain Node, runs the tests; a package manager, anything. */
function entriesOf({ graph, roles }: ProgramAnalysis, owner: Package, command: Command): Module[] {
  const scriptAt = (path: string): Module | undefined =>
    roles.scriptFor(resolve(command.folder, path === '.' ? String(owner.manifest.main ?? '.') : path));
  const named = positionals(command, NODE_VALUED_FLAGS).flatMap(({ value }) => scriptAt(value) ?? []);
  if (named[0] && STARTS_ONE_SCRIPT.test(command.name)) return [named[0]];
  const startsAnything = /^(npm|yarn|pnpm)$/.test(command.name);
  const isEntry = (module: Module): boolean =>
    startsAnything ? roles.scripts.has(module) : TEST_FILE.test(module.name);
  return [...named, ...graph.modules.filter((module) => module.package === owner && isEntry(module))];
}

/** The lines of a Dockerfile or Procfile that start the program, as a shell would read them. */
function startScript(folder: string): string {
  const lines = ['Dockerfile', 'Procfile'].flatMap((name) =>
    (readText(join(folder, name)) ?? '').split('\n'),
  );
  return lines
    .map((line) =>
      line.trim().replace(/^ENV\s+NODE_OPTIONS[\s=]+["']?([^"']*)["']?$/, 'export NODE_OPTIONS="$1"'),
    )
    .flatMap((line) =>
      line.startsWith('export ') ? line : (/^(?:CMD|ENTRYPOINT|[a-z]+:)\s+(.*)/.exec(line)?.[1] ?? []),
    )
    .map((line) => (line.startsWith('[') ? line.replace(/[[\],]/g, ' ') : line))
    .join('\n');
}

/** `exec` of nodemon's config, and each app of pm2's, as a command line. */
function configuredCommands({ folder, file }: Package): string[] {
  const rootOf = (name: string): ReturnType<typeof valueAt> => readConfig(join(folder, name))?.root;
  const nodemon = [rootOf('nodemon.json'), valueAt(readConfig(file)?.root, 'nodemonConfig')];
  const apps = ['ecosystem.config.js', 'ecosystem.config.cjs', 'ecosystem.json'].flatMap((name) =>
    allValues(rootOf(name)),
  );
  return [
    ...nodemon.flatMap((config) => stringOf(valueAt(config, 'exec')) ?? []),
    ...apps.flatMap((app) => {
      const options = [
        valueAt(app, 'node_args'),
        valueAt(app, 'interpreter_args'),
        valueAt(app, 'env', 'NODE_OPTIONS'),
      ].flatMap(stringsOf);
      return options.length > 0 ? `node ${options.join(' ')} ${stringOf(valueAt(app, 'script')) ?? ''}` : [];
    }),
  ];
}

export const preloads: Tool<Setup & { found: Preload[] }> = {
  name: 'node --require',
  docs: 'https://nodejs.org/api/cli.html#-r---require-module',
  detect(setup, program) {
    const owner = setup.package;
    const text = [startScript(owner.folder), ...configuredCommands(owner)].join('\n');
    const commands = [
      ...allCommands(program.project, owner),
      ...commandsIn(join(owner.folder, 'start.sh'), text, owner.folder),
    ];
    const found = commands.flatMap((command) =>
      specifiersOf(command).map((specifier): Preload => ({
        specifier,
        folder: command.folder,
        entries: entriesOf(program, owner, command),
      })),
    );
    return found.length > 0 ? { ...setup, found } : undefined;
  },
  preloads: ({ found }) => found,
};
