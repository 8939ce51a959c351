// Reads the command line into a request.
import parse from 'yargs-parser';
import { MigrationError } from '../src/base/errors.js';
import type { MigrateOptions } from '../src/options.js';
import { type Reporter, reporterNamed } from '../src/report/index.js';
import { type Flag, FLAGS } from './flags.js';

export interface Request {
  action: 'migrate' | 'undo' | 'list' | 'help' | 'version';
  options: MigrateOptions;
  reporter: Reporter;
  output?: string;
  print: boolean;
  verbose: boolean;
  check: boolean;
  force: boolean;
}

type Name = keyof typeof FLAGS;
type Values = {
  [Key in Name]?: (typeof FLAGS)[Key] extends { array: true }
    ? string[]
    : (typeof FLAGS)[Key]['type'] extends 'string'
      ? string
      : boolean;
};

const misuse = (message: string): MigrationError =>
  new MigrationError('usage', `${message}. See cjs2esm --help`);

const numberOf = (text: string | undefined): number | undefined =>
  text === undefined ? undefined : Number(text);

/** Uses the parser of yargs directly, since the rest of yargs takes longer to load than a small project takes to convert. */
function readFlags(argv: string[]): Values & { _: unknown[] } {
  const flags = Object.entries<Flag>(FLAGS);
  const ofType = (type: Flag['type']): string[] =>
    flags.filter(([, flag]) => flag.type === type).map(([name]) => name);
  const { _, ...given } = parse(argv, {
    boolean: ofType('boolean'),
    string: ofType('string'),
    alias: Object.fromEntries(flags.flatMap(([name, { alias }]) => (alias ? [[name, alias]] : []))),
    configuration: {
      'parse-positional-numbers': false,
      'dot-notation': false,
      'camel-case-expansion': false,
      'boolean-negation': false,
      'strip-aliased': true,
    },
  });
  const values = Object.entries<unknown>(given).map(([name, value]) => {
    const flag = flags.find(([known]) => known === name)?.[1];
    const all = [value].flat();
    if (!flag) throw misuse(`unknown option ${name.length > 1 ? '--' : '-'}${name}`);
    if (all.includes('')) throw misuse(`--${name} needs a value`);
    return [name, flag.array ? all : all.at(-1)];
  });
  return { ...(Object.fromEntries(values) as Values), _ };
}

function refuseMismatches({ undo, force, check, verify, transform }: Values): void {
  if (undo && (check || verify !== undefined || transform))
    throw misuse('--undo cannot be combined with --check, --verify or --transform');
  if (force && !undo) throw misuse('--force goes with --undo only');
}

export function parseArguments(argv: string[]): Request {
  const args = readFlags(argv);
  const { check = false, dry = false, force = false } = args;
  refuseMismatches(args);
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
      pure: args.pure,
      format: args.format,
      verify: args.verify,
      verifyTimeout: numberOf(args['verify-timeout']),
      workers: numberOf(args.workers),
    },
    reporter: reporterNamed(args.reporter),
    output: args.output,
    print: args.print ?? false,
    verbose: args.verbose ?? false,
    check,
    force,
  };
}
