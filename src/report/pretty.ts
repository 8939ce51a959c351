// The report for a terminal: the summary, the causes that matter most, and what to do next.
import type { Colors } from 'picocolors/types.js';
import { codeFrame, picocolors } from '../base/libraries.js';
import { printable } from '../base/printable.js';
import type { Diagnostic, FileState, MigrationResult, Verification } from '../result.js';
import { type CauseGroup, count, groupByCause, headline } from './causes.js';
import type { ReportOptions } from './index.js';

/** What fits a screen or two. */
const LIMITS = { files: 40, moves: 10, framedGroups: 4, findings: 40, perGroup: 10 };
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

  summary(): string[] {
    const { summary, verification } = this.result;
    if (verification?.outcome === 'failed-before') return [];
    const states = (['native', 'bridged', 'kept'] as const).map((state) =>
      summary[state] > 0 ? this.tint(state, `${summary[state]} ${state}`) : `0 ${state}`,
    );
    const others = [
      summary.module > 0 ? `${summary.module} already ES modules` : [],
      summary.skipped > 0 ? `${summary.skipped} skipped` : [],
    ].flat();
    return [
      `${this.colors.bold(headline(this.result))} ${states.join(', ')}${others.length > 0 ? this.colors.dim(` (${others.join(', ')})`) : ''}`,
    ];
  }

  files(): string[] {
    const { files, changes } = this.result;
    const changed = new Set(changes.map(({ path }) => path));
    const row = (label: string, tint: FileState, path: string, newPath?: string): string =>
      `  ${this.tint(tint, label.padEnd(8))} ${printable(path)}${newPath === undefined ? '' : ` → ${printable(newPath)}`}`;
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

  private group(
    { code, kind, title, advice, diagnostics, files, heldBack }: CauseGroup,
    framed: boolean,
    limit: number,
  ): string[] {
    const { bold, dim } = this.colors;
    const { shown, more } = this.abridge(diagnostics, limit);
    const reach = count(files, 'file') + (heldBack > 0 ? `, holding back ${heldBack} more` : '');
    return [
      `${this.tint(kind, kind)} ${bold(title)} ${dim(`[${code}] ${reach}`)}`,
      ...shown.flatMap((one, index) => [
        `  ${one.file === '.' ? '' : `${this.colors.cyan(printable(`${one.file}:${one.line}:${one.column}`))} `}${printable(one.message)}`,
        ...(kind !== 'note' && (this.options.verbose || (framed && index === 0)) ? this.frame(one) : []),
      ]),
      ...more,
      `  ${bold('→')} ${advice}`,
    ];
  }

  findings(): string[][] {
    const { diagnostics } = this.result;
    const groups = groupByCause(diagnostics);
    const isLong = diagnostics.length > LIMITS.findings;
    const limit = isLong
      ? Math.max(1, Math.min(LIMITS.perGroup, Math.floor(LIMITS.findings / 2 / groups.length)))
      : LIMITS.findings;
    return groups.map((group, index) => this.group(group, !isLong || index < LIMITS.framedGroups, limit));
  }

  verification({ command, outcome, runs, passingBefore, passingAfter, error }: Verification): string[] {
    const name = printable(command);
    const tests =
      passingAfter === undefined ? '' : `: ${count(passingAfter, 'test')}, ${passingBefore} before`;
    if (outcome === 'passed') return [this.colors.green(`${name} passes${tests} (${count(runs, 'run')}).`)];
    const verdict =
      outcome === 'failed'
        ? `${name} fails after every conversion that was tried (${count(runs, 'run')}), so the project is restored.`
        : `${name} fails before any change, so nothing was converted.`;
    return [this.colors.red(verdict), `  ${printable(error ?? '')}`];
  }

  diff(diff: string): string[] {
    const { bold, cyan, green, red } = this.colors;
    const paint = (line: string): string =>
      /^(diff |--- |\+\+\+ )/.test(line)
        ? bold(line)
        : line[0] === '@'
          ? cyan(line)
          : line[0] === '+'
            ? green(line)
            : line[0] === '-'
              ? red(line)
              : line;
    return diff === ''
      ? []
      : diff
          .trimEnd()
          .split(/\r?\n|\r/)
          .map((line) => paint(printable(line)));
  }

  next(): string[] {
    const { written, summary, verification } = this.result;
    const { write, undo = 'cjs2esm --undo' } = this.options.commands ?? {};
    const hint = this.abridged
      ? [
          this.colors.dim(
            'Add --verbose for every file and finding, or --reporter html --output report.html.',
          ),
        ]
      : [];
    if (summary.changed === 0 || (verification && verification.outcome !== 'passed')) return hint;
    const step = written
      ? `run your tests. To take this run back: ${undo}`
      : (write ?? 'run it again without --dry');
    return [...hint, `${this.colors.bold('Next:')} ${printable(step)}`];
  }
}

export function renderPretty(result: MigrationResult, options: ReportOptions, diff = ''): string {
  const printer = new Printer(result, options);
  const verification = result.verification ? printer.verification(result.verification) : [];
  const copies = result.verification?.copies;
  const sections = [
    printer.diff(diff),
    printer.summary(),
    printer.files(),
    ...printer.findings(),
    verification,
    copies ? [`Files changed while the command ran. Copies of them are in ${printable(copies)}`] : [],
  ];
  return `${[...sections, printer.next()]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
