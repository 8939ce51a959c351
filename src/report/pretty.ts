// The report for a terminal: the summary, the causes that matter most, and what to do next.
import type { Colors } from 'picocolors/types.js';
import { codeFrame, picocolors } from '../base/libraries.js';
import { printable } from '../base/printable.js';
import type { Diagnostic, FileState, MigrationResult } from '../result.js';
import { allDiagnostics, type CauseGroup, count, groupByCause, headline, reachOf } from './causes.js';
import { formatHint, nextStep } from './next.js';
import type { ReportOptions } from './options.js';
import * as say from './sentences.js';

/** What fits a screen or two. */
const LIMITS = {
  files: 40,
  moves: 10,
  outside: 8,
  lifts: 3,
  toolLines: 6,
  framedGroups: 4,
  findings: 40,
  perGroup: 10,
};
/** A longer report gives the next command at its top too. */
const SCREEN_LINES = 30;
const PLAIN: say.Quoting = { code: printable, text: printable };
const indented = (line: string): string => `  ${line}`;
const named = (path: string, newPath?: string): string =>
  printable(newPath === undefined ? path : `${path} → ${newPath}`);
const TINTS = {
  native: 'green',
  bridged: 'yellow',
  kept: 'red',
  module: 'dim',
  skipped: 'dim',
  warning: 'magenta',
  note: 'cyan',
} as const;

class Printer {
  private readonly result: MigrationResult;
  private readonly options: ReportOptions;
  private readonly colors: Colors;
  /** Something was left out that `--verbose` would show. */
  private abridged = false;

  constructor(result: MigrationResult, options: ReportOptions) {
    this.result = result;
    this.options = options;
    this.colors = picocolors().createColors(options.color ?? false);
  }

  private tint(kind: keyof typeof TINTS, text: string): string {
    return this.colors[TINTS[kind]](text);
  }

  private abridge<T>(items: readonly T[], limit: number): { shown: readonly T[]; more: string[] } {
    if (this.options.verbose || items.length <= limit) return { shown: items, more: [] };
    this.abridged = true;
    return { shown: items.slice(0, limit), more: [this.colors.dim(`  … and ${items.length - limit} more`)] };
  }

  private totals(): string {
    const { summary, steps } = this.result;
    // After one transform these would be the totals of all of them. With no change, the status says more.
    if (summary.changed === 0 || summary.native + summary.bridged + summary.kept === 0 || steps?.next)
      return '';
    const states = (['native', 'bridged', 'kept'] as const).map((state) =>
      summary[state] > 0 ? this.tint(state, `${summary[state]} ${state}`) : `0 ${state}`,
    );
    const others = [
      summary.module > 0 ? `${summary.module} already ES modules` : [],
      summary.skipped > 0 ? `${summary.skipped} skipped` : [],
    ].flat();
    return ` ${states.join(', ')}${others.length > 0 ? this.colors.dim(` (${others.join(', ')})`) : ''}`;
  }

  summary(): string[] {
    const { verification, steps, written, summary, settingsFile, diagnostics } = this.result;
    if (verification?.outcome === 'failed-before') return [];
    const title = this.colors.bold(headline(this.result)) + this.totals();
    if (verification?.outcome === 'failed') return [title];
    const lifts = steps?.next ? [] : say.liftLines(this.result, LIMITS.lifts, PLAIN);
    const warnings = diagnostics.filter(({ kind, code }) => kind === 'warning' && code !== 'pending-step');
    const codes = [...new Set(warnings.map(({ code }) => code))];
    return [
      title,
      ...(settingsFile ? [this.colors.dim(`With the settings in ${printable(settingsFile)}.`)] : []),
      ...(steps ? [say.stepsLine(steps, written || summary.changed === 0)] : []),
      ...say.statusLine(this.result),
      ...(lifts.length > 0 ? ['What would lift most:', ...lifts.map(indented)] : []),
      ...(codes.length > 0
        ? [
            this.tint(
              'warning',
              `Needs a look: ${count(warnings.length, 'warning')} below (${codes.join(', ')}).`,
            ),
          ]
        : []),
    ];
  }

  outside(): string[] {
    const { shown, more } = this.abridge(this.result.outside, LIMITS.outside);
    const rows = shown.map(
      (one) => `  ${this.colors.cyan(named(one.path, one.newPath))} ${say.whyOutside(one, PLAIN)}`,
    );
    return rows.length > 0 ? [this.colors.bold('Outside the paths'), ...rows, ...more] : [];
  }

  tools(): string[] {
    const { tools } = this.result;
    const quiet: string[] = [];
    const rows = tools.flatMap((tool) => {
      const title = printable(say.toolTitle(tool));
      const changes = this.abridge(tool.changes, LIMITS.toolLines);
      const lines = say.toolLines({ ...tool, changes: [...changes.shown] }, PLAIN).map(indented);
      if (lines.length === 0) quiet.push(title);
      lines.splice(changes.shown.length, 0, ...changes.more);
      return lines.length > 0 ? [title, ...lines] : [];
    });
    if (quiet.length > 0) rows.push(`${quiet.join(', ')}: ${this.colors.dim('nothing to change')}`);
    return rows.length > 0 ? [this.colors.bold('Your tools'), ...rows.map(indented)] : [];
  }

  /** While transforms are left, no file has reached its state. */
  private editedFiles(): string[] {
    const { shown, more } = this.abridge(this.result.changes, LIMITS.moves);
    return [
      ...shown.map(
        ({ kind, path, newPath }) => `  ${this.colors.dim(kind.padEnd(8))} ${named(path, newPath)}`,
      ),
      ...more,
    ];
  }

  files(): string[] {
    if (this.result.changes.length === 0 && !this.options.verbose) return [];
    if (this.result.steps?.next) return this.editedFiles();
    const outside = new Set(this.options.verbose ? [] : this.result.outside.map(({ path }) => path));
    const isInside = ({ path }: { path: string }): boolean => !outside.has(path);
    const [files, changes] = [this.result.files.filter(isInside), this.result.changes.filter(isInside)];
    const changed = new Set(changes.map(({ path }) => path));
    const row = (label: string, tint: FileState, path: string, newPath?: string): string =>
      `  ${this.tint(tint, label.padEnd(8))} ${named(path, newPath)}`;
    const scripts = files.filter(
      ({ state, path }) =>
        this.options.verbose || changed.has(path) || (state !== 'module' && state !== 'skipped'),
    );
    const known = new Set(files.map(({ path }) => path));
    const others = changes
      .filter(({ path }) => !known.has(path))
      .map(({ kind, path }) => row(kind, 'module', path));
    const isShort = this.options.verbose || scripts.length <= LIMITS.files;
    this.abridged ||= !isShort;
    const rows = scripts
      .filter(({ newPath }) => isShort || newPath)
      .map(({ state, path, newPath }) => row(state, state, path, newPath));
    const { shown, more } = this.abridge(
      isShort ? [...rows, ...others] : [...others, ...rows],
      isShort ? 2 * LIMITS.files : LIMITS.moves,
    );
    return [...shown, ...more];
  }

  private frame({ excerpt, line, column }: Diagnostic): string[] {
    if (!excerpt) return [];
    const own = excerpt.lines[line - excerpt.firstLine] ?? '';
    const text = '\n'.repeat(excerpt.firstLine - 1) + excerpt.lines.map(printable).join('\n');
    const start = {
      line,
      column: column <= own.length ? printable(own.slice(0, column - 1)).length + 1 : undefined,
    };
    const frame = codeFrame().codeFrameColumns(
      text,
      { start },
      { linesAbove: line - excerpt.firstLine, linesBelow: 1 },
    );
    return frame.split('\n').map((row) => `    ${row.startsWith('>') ? row : this.colors.dim(row)}`);
  }

  private group(group: CauseGroup, framed: boolean, limit: number): string[] {
    const { code, kind, title, advice, diagnostics } = group;
    const { bold, dim } = this.colors;
    const { shown, more } = this.abridge(diagnostics, limit);
    const reach = diagnostics.every(({ file }) => file === '.') ? '' : ` ${reachOf(group)}`;
    return [
      `${this.tint(kind, kind)} ${bold(title)} ${dim(`[${code}]${reach}`)}`,
      ...shown.flatMap((one, index) => [
        `  ${one.file === '.' ? '' : `${this.colors.cyan(printable(say.placeOf(one)))} `}${printable(one.message)}`,
        ...(kind !== 'note' && (this.options.verbose || (framed && index === 0)) ? this.frame(one) : []),
      ]),
      ...more,
      `  ${bold('→')} ${advice}`,
    ];
  }

  findings(): string[][] {
    const diagnostics = allDiagnostics(this.result);
    const groups = groupByCause(diagnostics);
    const isLong = diagnostics.length > LIMITS.findings;
    const limit = isLong
      ? Math.max(1, Math.min(LIMITS.perGroup, Math.floor(LIMITS.findings / 2 / groups.length)))
      : LIMITS.findings;
    return groups.map((group, index) => this.group(group, !isLong || index < LIMITS.framedGroups, limit));
  }

  checks(): string[] {
    const { formatting, verification } = this.result;
    const [verdict, ...more] = verification ? say.verificationLines(verification, PLAIN) : [];
    const paint = verification?.outcome === 'passed' ? this.colors.green : this.colors.red;
    return [
      ...(formatting ? say.formattingLines(formatting, PLAIN) : []),
      ...(verdict ? [paint(verdict), ...more] : []),
    ];
  }

  diff(diff: string): string[] {
    const { bold, cyan, green, red } = this.colors;
    const paints: Record<string, (text: string) => string> = { '@': cyan, '+': green, '-': red };
    const paint = (line: string): string =>
      (/^(diff |--- |\+\+\+ )/.test(line) ? bold : (paints[line.charAt(0)] ?? String))(line);
    return diff === ''
      ? []
      : diff
          .trimEnd()
          .split(/\r?\n|\r/)
          .map((line) => paint(printable(line)));
  }

  hints(): string[] {
    const [code] = groupByCause(allDiagnostics(this.result)).map((group) => group.code);
    return [
      ...(this.abridged
        ? ['Add --verbose for every file and finding, or --reporter html --output report.html.']
        : []),
      ...(code ? [`For a finding's cause, with a before and after: cjs2esm --explain ${code}`] : []),
    ].map((line) => this.colors.dim(line));
  }

  next(): string[] {
    const step = nextStep(this.result, this.options);
    return step === undefined ? [] : [`${this.colors.bold('Next:')} ${printable(step)}`];
  }
}

export function renderPretty(result: MigrationResult, options: ReportOptions, diff = ''): string {
  const printer = new Printer(result, options);
  const [summary, outside, next] = [printer.summary(), printer.outside(), printer.next()];
  const details = [printer.files(), ...printer.findings(), printer.tools(), printer.checks()];
  const isLong = [summary, outside, ...details].flat().length > SCREEN_LINES;
  const ending = [...printer.hints(), ...next, formatHint(result) ?? []].flat();
  return `${[printer.diff(diff), summary, outside, isLong ? next : [], ...details, ending]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
