// What the reporters say alike. `code` marks a name or a command, and `text` a message that may quote the project.
import { posix } from 'node:path';
import type {
  Diagnostic,
  FixerRun,
  MigrationResult,
  OutsideChange,
  Steps,
  ToolReport,
  Verification,
} from '../result.js';
import { allDiagnostics, count, type Lift, liftsOf } from './causes.js';

/** How a reporter keeps what comes from the project from being read as markup. */
export interface Quoting {
  code(name: string): string;
  text(message: string): string;
}

const FILES_NAMED = 3;

export const placeOf = ({ file, line, column }: Diagnostic): string => `${file}:${line}:${column}`;

function someOf(paths: readonly string[], { code }: Quoting): string {
  const more = paths.length - FILES_NAMED;
  return paths.slice(0, FILES_NAMED).map(code).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function liftLine({ code, title, roots, files }: Lift, quoting: Quoting): string {
  const sources = roots.map(({ diagnostic }) => diagnostic.file);
  return `${count(files, 'file')}: ${quoting.text(title)} [${code}], in ${someOf(sources, quoting)}`;
}

/** What is still CommonJS or bridged in the paths, by this run or an earlier one. */
export function statusLine({ remaining, written, summary, steps, diagnostics }: MigrationResult): string[] {
  if (!remaining || steps?.next || diagnostics.some(({ code }) => code === 'nothing-selected')) return [];
  const { commonjs, bridged, skipped } = remaining;
  const isForecast = !written && summary.changed > 0;
  if (commonjs.length + bridged.length + skipped.length === 0)
    return [`No CommonJS ${isForecast ? 'would be' : 'is'} left in these paths.`];
  const unread = skipped.length > 0 ? `, ${skipped.length} skipped` : '';
  return [
    `${isForecast ? 'Would be left' : 'Left'} in these paths: ${commonjs.length} kept as CommonJS, ${bridged.length} bridged${unread}.`,
  ];
}

export const liftLines = (result: MigrationResult, limit: number, quoting: Quoting): string[] =>
  liftsOf(allDiagnostics(result))
    .slice(0, limit)
    .map((lift) => liftLine(lift, quoting));

export function stepsLine({ runs, next, pending }: Steps, isDone: boolean): string {
  const subject = isDone ? 'In this state the project' : 'After this step the project';
  if (next === undefined) return `${subject} runs, and no transform is left.`;
  const unfinished =
    next === 'package-type'
      ? 'is converted, but only a Node that detects ES syntax can start it'
      : 'is half converted and does not run yet';
  const state = runs ? 'still runs' : unfinished;
  const later = pending.length > 1 ? `, then ${pending.slice(1).join(', ')}` : '';
  return `${subject} ${state}. The next transform is ${next}${later}.`;
}

export function whyOutside({ path, why }: OutsideChange, { code }: Quoting): string {
  const folder = code(`${posix.dirname(path)}/`);
  return {
    type: 'gets "type": "module", so that Node loads the converted files as ES modules',
    'commonjs-marker': `is new, so that ${folder} stays CommonJS and keeps working`,
    'module-marker': `makes ${folder} a folder of ES modules`,
    'marker-removed': `goes, since ${folder} no longer needs a format of its own`,
    'stays-commonjs': 'stays CommonJS, which in a package of ES modules takes this extension',
    tool: 'tells one of your tools about ES modules',
    helper: 'is new, for a converted file to import',
    follows: 'refers to a file that is converted or renamed',
  }[why];
}

export const toolTitle = ({ name, version }: ToolReport): string => (version ? `${name} ${version}` : name);

export function toolLines({ changes, heldBack, warnings, upgrades }: ToolReport, quoting: Quoting): string[] {
  const { code, text } = quoting;
  return [
    ...changes.map(({ file, message }) => `${code(file)}: ${text(message)}`),
    ...(heldBack.length > 0
      ? [`Holds back ${count(heldBack.length, 'file')}: ${someOf(heldBack, quoting)}`]
      : []),
    ...(warnings.length > 0 ? [`Needs a look: ${warnings.map((warning) => `[${warning}]`).join(', ')}`] : []),
    ...upgrades.map(({ package: name, version, command, files }) => {
      const gain = files > 0 ? `To lift ${count(files, 'file')}` : 'To upgrade';
      return `${gain}: ${name === 'node' ? `move to Node ${version}, then ` : ''}${code(command)}`;
    }),
  ];
}

export function formattingLines(runs: readonly FixerRun[], { code, text }: Quoting): string[] {
  if (runs.length === 0) return ['--format found no formatter or linter for the changed files.'];
  return runs.map(({ tool, command, files, outcome, error = '' }) => {
    if (outcome === 'missing')
      return `${text(tool)} is not installed, so it did not format ${count(files, 'file')}.`;
    const ran = `${code(command)} ran on ${count(files, 'file')}`;
    return outcome === 'passed'
      ? `${ran}.`
      : `${ran}, and ${outcome === 'failed' ? 'failed' : 'still reports'}: ${text(error)}`;
  });
}

function verdictLines(verification: Verification, { code, text }: Quoting): string[] {
  const { command, outcome, runs, passingBefore, passingAfter, error = '' } = verification;
  const tests =
    passingAfter === undefined ? '' : `: ${count(passingAfter, 'test')}, ${passingBefore ?? 0} before`;
  if (outcome === 'passed') return [`${code(command)} passes${tests} (${count(runs, 'run')}).`];
  const verdict =
    outcome === 'failed'
      ? `fails after every conversion that was tried (${count(runs, 'run')}), so the project is restored.`
      : 'fails before any change, so nothing was converted.';
  return [
    `${code(command)} ${verdict}`,
    ...(outcome === 'failed-before' && verification.leftOut ? [] : [`  ${text(error)}`]),
  ];
}

/** The verdict comes first. */
export function verificationLines(verification: Verification, quoting: Quoting): string[] {
  const { leftOut = [], chanceFailures = [], copies } = verification;
  const { code, text } = quoting;
  return [
    ...verdictLines(verification, quoting),
    ...leftOut.map(
      ({ command, error }) => `${code(command)} fails before any change, and was left out: ${text(error)}`,
    ),
    ...chanceFailures.map(
      ({ command, error }) =>
        `${code(command)} failed once and then passed, so no file is blamed: ${text(error)}`,
    ),
    ...(copies ? [`Files changed while the command ran. Copies of them are in ${code(copies)}`] : []),
  ];
}
