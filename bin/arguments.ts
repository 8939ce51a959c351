// Reads the command line into a request.
import parse from 'yargs-parser';
import { MigrationError } from '../src/base/errors.js';
import { type MigrateOptions, nearestName } from '../src/options.js';
import { type Reporter, reporterNamed } from '../src/report/index.js';
import { type Flag, FLAGS } from './flags.js';

export interface Request {
  action: 'migrate' | 'undo' | 'explain' | 'list' | 'help' | 'version';
  options: MigrateOptions;
  reporter: Reporter;
  /** The finding to explain. */
  code?: string;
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

function unknownFlag(name: string): MigrationError {
  if (name.length === 1) return misuse(`unknown option -${name}`);
  const nearest = name.startsWith('dry') ? 'dry' : nearestName(name, Object.keys(FLAGS));
  return misuse(`unknown option --${name}; the nearest is --${nearest}`);
}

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
      'boolean-negation': true,
      'strip-aliased': true,
    },
  });
  const values = Object.entries<unknown>(given).map(([name, value]) => {
    const flag = flags.find(([known]) => known === name)?.[1];
    const all = [value].flat();
    if (!flag) throw unknownFlag(name);
    if (flag.type === 'string' && all.includes(false)) throw unknownFlag(`no-${name}`);
    // An empty word, as of a variable that is not set, is not the same as none.
    const standsAlone = flag.optional && argv.includes(`--${name}`) && !argv.includes('');
    if (all.includes('') && !standsAlone) throw misuse(`--${name} needs a value`);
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
    action:
      (['help', 'version', 'explain', 'list', 'undo'] as const).find((action) => args[action]) ?? 'migrate',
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
      verify: args.verify === '' ? true : args.verify,
      verifyTimeout: numberOf(args['verify-timeout']),
      workers: numberOf(args.workers),
    },
    reporter: reporterNamed(args.reporter),
    code: args.explain,
    output: args.output,
    print: args.print ?? false,
    verbose: args.verbose ?? false,
    check,
    force,
  };
}
