// The command line: its flags, help and examples.
import { readFileSync } from 'node:fs';
import yargs from 'yargs';
import { MigrationError } from '../src/base/errors.js';
import { type MigrateOptions, TARGETS } from '../src/options.js';
import { type Reporter, REPORTERS } from '../src/report/index.js';

export interface Request {
  action: 'migrate' | 'undo' | 'list' | 'help' | 'version';
  options: MigrateOptions;
  reporter?: Reporter;
  output?: string;
  print: boolean;
  verbose: boolean;
  check: boolean;
}

const flag = (describe: string, alias?: string) => ({ type: 'boolean', describe, alias }) as const;
const last = <T,>(value: T | T[]): T => (Array.isArray(value) ? (value.at(-1) as T) : value);
const single = (describe: string) => ({ type: 'string', requiresArg: true, coerce: last<string>, describe }) as const;
const repeatable = (describe: string, alias?: string) => ({ type: 'string', array: true, requiresArg: true, describe, alias }) as const;

const parser = (argv: string[]) =>
  yargs(argv)
    .scriptName('cjs2esm')
    .usage('Migrates a CommonJS project to ES modules.\n\nUsage: $0 <paths or globs…> [options]')
    .parserConfiguration({ 'greedy-arrays': false, 'parse-positional-numbers': false, 'dot-notation': false, 'camel-case-expansion': false })
    .locale('en')
    .help(false)
    .version(false)
    .options({
      dry: flag('Write nothing (with --verify: convert, test, restore)', 'd'),
      print: flag('Show the diff as well', 'p'),
      check: flag('Like --dry; exit 1 if anything would change'),
      transform: repeatable('Only this transform, or the path of a jscodeshift transform', 't'),
      list: flag('List the transforms in pipeline order'),
      target: single(`The oldest runtime that must work: ${TARGETS.join(', ')} (default: node20)`),
      public: repeatable('Glob of files that code outside the project loads'),
      ignore: repeatable('Glob of files to leave out'),
      keep: repeatable('Glob of files that stay CommonJS'),
      'node-prefix': flag('Write node: before core modules'),
      'out-extension': single('mjs: rename converted files and leave "type" alone'),
      verify: single('A command that must pass before and after'),
      'verify-timeout': single('Seconds that --verify may take in all (default: 1800)'),
      undo: flag('Take the last run back'),
      reporter: single(`${REPORTERS.join(', ')} (default: pretty)`),
      output: single('Write the report to this file'),
      verbose: flag('List every file and finding'),
      help: flag('Show this help', 'h'),
      version: flag('Show the version'),
    })
    .example([
      ['$0 ./src --dry', 'See what would happen'],
      ['$0 . --verify "npm test"', 'Convert, and keep what breaks the tests'],
      ['$0 . -t require-to-import --print', 'Apply one transform, and show the diff'],
      ['$0 . -d --reporter html --output r.html', 'Write a report to browse'],
      ['$0 --undo', 'Take the last run back'],
    ])
    .epilogue('Exit codes: 0 done; 1 --check, --verify or --undo said no; 2 bad usage or an error, with nothing changed.')
    .strictOptions()
    .wrap(Math.min(110, process.stdout.columns || 110))
    .fail((message, error) => {
      throw new MigrationError('usage', `${message || error.message}. See cjs2esm --help`);
    });

export const helpText = (): Promise<string> => parser([]).getHelp();

export const version = (): string => (JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as { version: string }).version;

export function parseArguments(argv: string[]): Request {
  const args = parser(argv).parseSync();
  const { reporter, check = false, dry = false } = args;
  if (reporter !== undefined && !REPORTERS.includes(reporter as Reporter)) throw new MigrationError('usage', `unknown reporter ${reporter}: choose one of ${REPORTERS.join(', ')}`);
  if (args.undo && (dry || check || args.verify !== undefined || args.transform)) throw new MigrationError('usage', '--undo cannot be combined with --dry, --check, --verify or --transform');
  return {
    action: (['help', 'version', 'list', 'undo'] as const).find((action) => args[action]) ?? 'migrate',
    // The library checks the values.
    options: {
      paths: args._.map(String),
      dry: dry || check,
      transforms: args.transform,
      target: args.target as MigrateOptions['target'],
      public: args.public,
      ignore: args.ignore,
      keep: args.keep,
      nodePrefix: args['node-prefix'],
      outExtension: args['out-extension']?.replace(/^\./, '') as MigrateOptions['outExtension'],
      verify: args.verify,
      verifyTimeout: args['verify-timeout'] === undefined ? undefined : Number(args['verify-timeout']),
    },
    reporter: reporter as Reporter | undefined,
    output: args.output,
    print: args.print ?? false,
    verbose: args.verbose ?? false,
    check,
  };
}
