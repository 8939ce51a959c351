// Parses the arguments, calls the library and gives the exit code.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { encode } from '../src/base/encoding.js';
import { codeOf, messageOf } from '../src/base/errors.js';
import { isInside } from '../src/base/paths.js';
import { printable } from '../src/base/printable.js';
import { explain, listTransforms, migrate, MigrationError, renderReport, undo } from '../src/index.js';
import { realPath } from '../src/project/disk.js';
import { findRoot } from '../src/project/root.js';
import { renderUndo } from '../src/report/undo.js';
import { parseArguments, type Request } from './arguments.js';
import { helpText, version } from './flags.js';
import { checkOutput } from './output-file.js';
import { progressLine, suggestedCommands, usesColor } from './terminal.js';

const INTERRUPTED = 130;

const print = (text: string): void => void process.stdout.write(encode(text));

async function runMigrate(
  { options, reporter, output, print: showsDiff, verbose, check }: Request,
  argv: string[],
  signal: AbortSignal,
): Promise<number> {
  if (output !== undefined) checkOutput(output, findRoot(resolve('.'), options.paths ?? []));
  const progress = progressLine(process.stderr);
  const result = await migrate({ ...options, signal, onProgress: progress.show }).finally(progress.clear);
  const commands = suggestedCommands(
    argv,
    isInside(result.root, realPath('.') ?? '') ? undefined : (options.paths?.[0] ?? result.root),
  );
  const color = usesColor(process.stdout);
  const report = await renderReport(result, {
    reporter,
    print: showsDiff,
    verbose,
    check,
    commands,
    color: color && output === undefined,
  });
  if (output === undefined) print(report);
  else {
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, encode(report));
    process.stderr.write(`The report is in ${printable(output)}.\n`);
  }
  return Number(
    (check && result.changes.length > 0) || (result.verification?.outcome ?? 'passed') !== 'passed',
  );
}

async function runUndo({ options: { paths, dry }, force, reporter }: Request): Promise<number> {
  const result = await undo({ paths, dry, force });
  print(reporter === 'json' ? `${JSON.stringify({ version: 1, ...result }, null, 2)}\n` : renderUndo(result));
  return Number(!dry && (result.edited.length > 0 || result.journalKept !== undefined));
}

async function run(argv: string[], signal: AbortSignal): Promise<number> {
  const request = parseArguments(argv);
  if (request.action === 'migrate') return runMigrate(request, argv, signal);
  if (request.action === 'undo') return runUndo(request);
  if (request.action === 'explain') {
    print(explain(request.code ?? ''));
    return 0;
  }
  const list = (): string =>
    listTransforms()
      .map(({ name, description }) => `${name.padEnd(24)}${description}`)
      .join('\n');
  print(
    `${request.action === 'help' ? await helpText() : request.action === 'version' ? version() : list()}\n`,
  );
  return 0;
}

export async function main(argv: string[]): Promise<number> {
  const interruption = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => interruption.abort());
  // A reader such as `head` may stop listening.
  process.stdout.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') throw error;
  });
  try {
    return await run(argv, interruption.signal);
  } catch (error) {
    const stopped = interruption.signal.aborted && !(error instanceof MigrationError);
    const message = stopped
      ? 'interrupted. Nothing was changed.'
      : error instanceof MigrationError
        ? error.message
        : `internal error: ${messageOf(error)}`;
    process.stderr.write(`cjs2esm: ${printable(message.replace(/\s*\n\s*/g, ' '))}\n`);
    if (process.env.CJS2ESM_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
    return stopped ? INTERRUPTED : 2;
  }
}
