// The flags of the command, and its help.
import { createRequire } from 'node:module';
import { TARGETS } from '../src/options.js';
import { REPORTERS } from '../src/report/index.js';

export interface Flag {
  type: 'boolean' | 'string';
  describe: string;
  alias?: string;
  array?: boolean;
  /** It may stand without a value. */
  optional?: boolean;
}

const toggle = (describe: string, alias?: string) => ({ type: 'boolean', describe, alias }) as const;
const single = (describe: string) => ({ type: 'string', describe }) as const;
const repeatable = (describe: string, alias?: string) =>
  ({ type: 'string', array: true, describe, alias }) as const;

export const FLAGS = {
  dry: toggle('Write nothing (with --verify: convert, test, restore)', 'd'),
  print: toggle('Show the diff as well', 'p'),
  check: toggle('Like --dry; exit 1 if anything would change'),
  transform: repeatable('Only this transform, or the path of a jscodeshift transform', 't'),
  explain: single("Show a finding's page: its cause, before and after"),
  list: toggle('List the transforms in pipeline order'),
  target: single(
    `The oldest runtime that must work: ${TARGETS.join(', ')} (default: by engines and pins, else node20)`,
  ),
  public: repeatable('Glob of files that code outside the project loads'),
  ignore: repeatable('Glob of files to leave out'),
  keep: repeatable('Glob of files that stay CommonJS'),
  'node-prefix': toggle('Write node: before core modules'),
  'out-extension': single('mjs: rename converted files and leave "type" alone'),
  pure: toggle('Leave no CommonJS behind, and list what that changes'),
  format: toggle("Run the project's formatter and lint fixes on the changed files"),
  verify: {
    ...single("A command that must pass before and after (alone: the project's own scripts)"),
    optional: true,
  },
  'verify-timeout': single('Seconds that --verify may take in all (default: 1800)'),
  workers: single('Worker threads (default: by the cores and the size of the project)'),
  undo: toggle('Take the last run back (with --dry: list the runs)'),
  force: toggle('With --undo: also take back edited files, saving copies'),
  reporter: single(`${REPORTERS.join(', ')} (default: pretty)`),
  output: single('Write the report to this file'),
  verbose: toggle('List every file and finding'),
  help: toggle('Show this help', 'h'),
  version: toggle('Show the version'),
} satisfies Record<string, Flag>;

export async function helpText(): Promise<string> {
  const { default: yargs } = await import('yargs');
  return yargs([])
    .scriptName('cjs2esm')
    .locale('en')
    .usage('Migrates a CommonJS project to ES modules.\n\nUsage: $0 <paths or globs…> [options]')
    .help(false)
    .version(false)
    .options(FLAGS)
    .example([
      ['$0 ./src --dry', 'See what would happen'],
      ['$0 . --format --verify', 'Convert, format, and keep what breaks your scripts'],
      ['$0 . --verify "npm test"', 'The same with a command of your own'],
      ['$0 . -t require-to-import --print', 'Apply one transform, and show the diff'],
      ['$0 . -d --reporter html --output r.html', 'Write a report to browse'],
      ['$0 --undo', 'Take the last run back'],
    ])
    .epilogue(
      'Settings that should last go in cjs2esm.config.json, or under "cjs2esm" in package.json.\n\nExit codes: 0 done; 1 --check, --verify or --undo said no; 2 bad usage or an error, with nothing changed.',
    )
    .wrap(Math.min(110, process.stdout.columns || 110))
    .getHelp();
}

export const version = (): string =>
  (createRequire(import.meta.url)('cjs2esm-codemod/package.json') as { version: string }).version;
