// Annotations for GitHub Actions: https://docs.github.com/actions/reference/workflows-and-actions/workflow-commands
import { printable } from '../base/printable.js';
import type { Diagnostic, FileChange, MigrationResult } from '../result.js';
import { allDiagnostics, headline } from './causes.js';
import { formattingLines, type Quoting, statusLine, verificationLines } from './sentences.js';

type Level = 'error' | 'warning' | 'notice';

const AS_IT_IS: Quoting = { code: String, text: String };

/** Nothing from the project may end the line, a property or the list of properties. */
const escaped = (text: string, special: RegExp): string =>
  printable(text.replace(special, encodeURIComponent));

function annotation(level: Level, properties: Record<string, string | number>, message: string): string {
  const list = Object.entries(properties).map(
    ([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${level} ${list.join(',')}::${escaped(message, /[%\r\n]/g)}\n`;
}

function firstChangedLine({ before = '', after = '' }: FileChange): number {
  const [old, changed] = [before.split('\n'), after.split('\n')];
  return old.findIndex((line, index) => line !== changed[index]) + 1 || 1;
}

function pendingChange(change: FileChange, converts: boolean, level: Level): string {
  const { kind, path, newPath } = change;
  const verb = {
    edit: 'edit this file',
    rename: `rename this file to ${newPath}`,
    create: 'create this file',
    delete: 'remove this file',
  };
  const message = converts
    ? 'This file is CommonJS, and cjs2esm would convert it.'
    : `cjs2esm would ${verb[kind]}.`;
  return annotation(level, { file: path, line: firstChangedLine(change), title: 'cjs2esm' }, message);
}

/** With `check`, each file that would change is an error. GitHub shows only the first few of a level, so those come first. */
export function renderGithub(result: MigrationResult, check: boolean): string {
  const { files, changes, written, verification, formatting } = result;
  const converted = new Set(
    files.filter(({ state }) => state === 'native' || state === 'bridged').map(({ path }) => path),
  );
  const newPaths = new Map(written ? changes.map(({ path, newPath }) => [path, newPath]) : []);
  const own = new Set(result.diagnostics.filter(({ kind }) => kind === 'warning' || changes.length > 0));
  const finding = (diagnostic: Diagnostic): string => {
    const { kind, code, file, line, column, message, advice } = diagnostic;
    const place: Record<string, string | number> =
      file === '.' ? {} : { file: newPaths.get(file) ?? file, line, col: column };
    // What earlier runs left is no news on each pull request.
    const level = kind === 'note' || !own.has(diagnostic) ? 'notice' : 'warning';
    return annotation(level, { ...place, title: `cjs2esm ${code}` }, `${message}\n${advice}`);
  };
  const overview = [
    headline(result),
    ...statusLine(result),
    ...(formatting ? formattingLines(formatting, AS_IT_IS) : []),
    ...(verification ? verificationLines(verification, AS_IT_IS) : []),
  ];
  const passed = (verification?.outcome ?? 'passed') === 'passed';
  const pending = written || !passed ? [] : changes;
  return [
    annotation(passed ? 'notice' : 'error', { title: 'cjs2esm' }, overview.join('\n')),
    ...pending.map((change) => pendingChange(change, converted.has(change.path), check ? 'error' : 'notice')),
    ...allDiagnostics(result).map(finding),
  ].join('');
}
