// Turns a conversion into the result that users see: relative paths, lines and columns.
import { lineEnd, lineStart, positionOf, previousLineStart, nextLineStart } from './base/lines.js';
import type { Conversion } from './convert.js';
import { CATALOGUE, type Finding, messageFor, type Reason } from './diagnostics/index.js';
import type { ProgramAnalysis } from './program/index.js';
import { readText } from './project/disk.js';
import { changesOutside, whyNothingIsSelected } from './report/data/paths.js';
import { describeTools } from './report/data/tools.js';
import type { Diagnostic, FileResult, MigrationResult, Remaining, Summary } from './result.js';

const MAX_EXCERPT_WIDTH = 160;

function excerptAt(text: string, at: number, line: number): Diagnostic['excerpt'] {
  const start = lineStart(text, at);
  const above = previousLineStart(text, start);
  const below = nextLineStart(text, start);
  const starts = [above ?? [], start, below < text.length ? below : []].flat();
  return {
    firstLine: above === undefined ? line : line - 1,
    lines: starts.map((from) => text.slice(from, Math.min(lineEnd(text, from), from + MAX_EXCERPT_WIDTH))),
  };
}

function diagnose({ graph, project }: ProgramAnalysis, finding: Finding): Diagnostic {
  const { code, file, at, causedBy } = finding;
  const text = graph.scriptAt(file)?.text ?? (at > 0 ? (readText(file) ?? '') : '');
  const { line, column } = positionOf(text, at);
  const { kind, advice } = CATALOGUE[code];
  const diagnostic: Diagnostic = {
    code,
    kind,
    file: project.nameOf(file),
    line,
    column,
    message: messageFor(finding),
    advice,
  };
  if (causedBy !== undefined && causedBy !== file) diagnostic.causedBy = project.nameOf(causedBy);
  if (text !== '' && (at > 0 || kind === 'bridged' || code === 'sloppy-syntax'))
    diagnostic.excerpt = excerptAt(text, at, line);
  return diagnostic;
}

/** Adds findings that are about the whole run, and have no place in a file. */
export function withRunFindings(result: MigrationResult, reasons: readonly Reason[]): MigrationResult {
  const own = reasons.map((reason): Diagnostic => {
    const { kind, advice } = CATALOGUE[reason.code];
    return { code: reason.code, kind, file: '.', line: 1, column: 1, message: messageFor(reason), advice };
  });
  return { ...result, diagnostics: [...own, ...result.diagnostics] };
}

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

const inOrder = (diagnostics: Diagnostic[]): Diagnostic[] =>
  diagnostics.sort((a, b) => compare(a.file, b.file) || a.line - b.line || a.column - b.column);

function remainingIn(
  { graph }: ProgramAnalysis,
  files: readonly FileResult[],
  diagnostics: Diagnostic[],
): Remaining {
  const filesWith = (kind: Diagnostic['kind']): Set<string> =>
    new Set([
      ...files.filter(({ state }) => state === kind).map(({ path }) => path),
      ...diagnostics.filter((one) => one.kind === kind).map(({ file }) => file),
    ]);
  const [commonjs, bridged] = [filesWith('kept'), filesWith('bridged')];
  const ours = new Set(
    graph.modules.filter(({ file }) => file?.selected && !file.frozen).map(({ name }) => name),
  );
  const skipped = files.filter(
    ({ path, state }) => state === 'skipped' && ours.has(path) && !commonjs.has(path),
  );
  return {
    commonjs: [...commonjs].sort(),
    bridged: [...bridged].filter((path) => !commonjs.has(path)).sort(),
    skipped: skipped.map(({ path }) => path),
    diagnostics,
  };
}

/** The result of a run that did not get as far as reading the project. */
export const emptyResult = (root: string): MigrationResult => ({
  root,
  written: false,
  summary: { native: 0, bridged: 0, kept: 0, module: 0, skipped: 0, changed: 0 },
  files: [],
  changes: [],
  diagnostics: [],
  outside: [],
  tools: [],
});

/** The result as it is before anything is written. */
export function describe({
  program,
  plan,
  changes,
  findings,
  remaining,
  steps,
}: Conversion): MigrationResult {
  const { project, graph } = program;
  const summary: Summary = { ...emptyResult(project.root).summary, changed: changes.length };
  const files = graph.modules.map(({ path, name, edges }): FileResult => {
    const state = plan.states.get(path) ?? 'skipped';
    const to = plan.renames.get(path)?.to;
    summary[state]++;
    const dependencies = [...new Set(edges.flatMap(({ target }) => (target?.file ? target.name : [])))];
    return { path: name, ...(to === undefined ? {} : { newPath: project.nameOf(to) }), state, dependencies };
  });
  const diagnosed = (list: readonly Finding[]): Diagnostic[] =>
    inOrder(list.map((finding) => diagnose(program, finding)));
  const result: MigrationResult = {
    root: project.root,
    written: false,
    summary,
    files: files.sort((a, b) => compare(a.path, b.path)),
    changes,
    diagnostics: diagnosed(findings),
    remaining: remaining && remainingIn(program, files, diagnosed(remaining)),
    outside: changesOutside(project, plan, changes),
    tools: remaining ? describeTools(project, plan.tools, [...findings, ...remaining]) : [],
    steps,
  };
  return withRunFindings(result, [whyNothingIsSelected(project) ?? []].flat());
}
