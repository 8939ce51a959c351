// Programs that start another program, and where that one stands among their arguments.
import type { Word } from './words.js';

interface Wrapper {
  /** Flags that take the next word. */
  valued?: string;
  /** Of those, the flags that name the working folder. */
  folder?: string;
  /** Of those, the flags whose value is a command line. */
  line?: string;
  /** Words that may stand before the program, such as `exec`. */
  verbs?: string;
  /** Nothing is started without one of the `verbs`, or `--`. */
  needsVerb?: boolean;
  /** Each positional argument is a command line. */
  lines?: boolean;
}

export const NODE_VALUED_FLAGS =
  '-r --require --import --loader --experimental-loader -e --eval -p --print -C --conditions --env-file --disable-warning --test-reporter --test-reporter-destination --test-name-pattern --test-concurrency --test-timeout --watch-path';

const COVERAGE: Wrapper = {
  valued:
    '-r --reporter -x --exclude -n --include -e --extension -i --require -o --reports-dir --report-dir -t --temp-dir --temp-directory --lines --branches --functions --statements -c --config --nycrc-path --cwd --src --cache-dir',
};
const SHELL: Wrapper = { valued: '-c', line: '-c', needsVerb: true };
const NPX: Wrapper = { valued: '-p --package -c --call --node-options', line: '-c --call' };

const WRAPPERS: Record<string, Wrapper | undefined> = {
  npx: NPX,
  pnpx: NPX,
  bunx: NPX,
  npm: { valued: '-w --workspace --prefix --package', folder: '--prefix', verbs: 'exec x', needsVerb: true },
  pnpm: { valued: '-C --dir -F --filter', folder: '-C --dir', verbs: 'exec dlx' },
  yarn: { valued: '--cwd', folder: '--cwd', verbs: 'exec dlx run' },
  lerna: { valued: '--scope --ignore --concurrency', verbs: 'exec', needsVerb: true },
  env: { valued: '-u' },
  'cross-env': {},
  'cross-env-shell': { lines: true },
  'env-cmd': { valued: '-f --file -e --environments -r --rc-file' },
  dotenv: { valued: '-e -v -c -p' },
  dotenvx: { valued: '-f --env-file -e --env', verbs: 'run', needsVerb: true },
  nyc: COVERAGE,
  c8: COVERAGE,
  istanbul: { valued: '-x -i --report --dir --root --config --print', verbs: 'cover test', needsVerb: true },
  concurrently: { valued: '-n --names -c --prefix-colors -p --prefix -s --success -m', lines: true },
  nodemon: { valued: '-x --exec -w --watch -e --ext -i --ignore', line: '-x --exec', needsVerb: true },
  'xvfb-run': { valued: '-s --server-args -n' },
  sh: SHELL,
  bash: SHELL,
  exec: {},
  time: {},
  sudo: {},
};

/** Where `yarn` or `pnpm` is followed by one of these, it starts no program of that name. */
const OWN_COMMANDS = /^(install|add|remove|run|test|start|publish|pack|link|workspaces?|version|config)$/;

export interface Unwrapped {
  /** The wrapper's own arguments. */
  own: Word[];
  /** The command that follows them. */
  rest: Word[];
  /** Arguments that hold a command line each. */
  lines: Word[];
  folder?: string;
}

const among = (list: string | undefined, word: string): boolean => list?.split(' ').includes(word) ?? false;

/** The index of the first word that is neither a flag, a flag's value, nor one of `verbs`. */
function firstOperand(args: readonly Word[], { valued, verbs }: Wrapper): number {
  let index = 0;
  for (let word = args[0]; word; word = args[index]) {
    if (word.value === '--') return index + 1;
    if (!word.value.startsWith('-') && !among(verbs, word.value)) break;
    const takesNext = among(valued, word.value) || /^(true|false)$/.test(args[index + 1]?.value ?? '');
    index += takesNext ? 2 : 1;
  }
  return index;
}

/** `node node_modules/.bin/jest` starts jest. `node main.js` starts no tool. */
function unwrapNode(args: Word[]): Unwrapped {
  const index = firstOperand(args, { valued: NODE_VALUED_FLAGS });
  const startsTool = /node_modules[/\\]|^(\$\(|`)(which|(npm|yarn|pnpm) bin)/.test(args[index]?.value ?? '');
  return startsTool
    ? { own: args.slice(0, index), rest: args.slice(index), lines: [] }
    : { own: args, rest: [], lines: [] };
}

export function unwrap(name: string, args: Word[]): Unwrapped {
  if (name === 'node') return unwrapNode(args);
  const wrapper = Object.hasOwn(WRAPPERS, name) ? WRAPPERS[name] : undefined;
  if (!wrapper) return { own: args, rest: [], lines: [] };
  const index = firstOperand(args, wrapper);
  const after = (flags: string | undefined): Word[] =>
    args.filter((_, at) => among(flags, args[at - 1]?.value ?? ''));
  const folder = after(wrapper.folder)[0]?.value;
  const lines = wrapper.lines ? args.slice(index) : after(wrapper.line);
  const hasVerb = args.slice(0, index).some(({ value }) => among(wrapper.verbs, value));
  const isOwnCommand = wrapper.verbs !== undefined && OWN_COMMANDS.test(args[index]?.value ?? '');
  if (lines.length > 0 || isOwnCommand || (wrapper.needsVerb && !hasVerb))
    return { own: args, rest: [], lines, folder };
  return { own: args.slice(0, index), rest: args.slice(index), lines, folder };
}

/**
 * The tool that a word starts.
 *   ./node_modules/.bin/jest, node_modules/jest/bin/jest.js, jest@29, $(npm bin)/jest  →  jest
 */
export function programName(word: string): string {
  const path = word.replaceAll('\\', '/').replace(/^(?:\$\(|`)(?:which|\w+ bin) (\S+)[)`]$/, '$1');
  const file = (path.split('/').at(-1) ?? '').replace(/(?<=.)@.*|\.(cmd|exe)$/, '');
  const installed = /.*node_modules\/(?:@[^/]+\/)?([^./][^/]*)\//.exec(path)?.[1];
  const name = installed ? file.replace(/\.[cm]?js$/, '') : file;
  if (installed && /^(cli|index|bin|main|run|cmd)$/.test(name)) return installed;
  // `_mocha` is the script behind `mocha`, which coverage tools start directly.
  return name.replace(/^_/, '');
}
