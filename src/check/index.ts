// Before anything is written: every output parses, every specifier resolves, every imported name exists, and Node can load it all.
// It reads the outputs afresh, and refuses only what the run broke.
import { type Finding, findingIn, reason } from '../diagnostics/index.js';
import type { Output } from '../edit/outputs.js';
import type { FilePlan, Plan } from '../plan/plan.js';
import type { ProgramAnalysis } from '../program/index.js';
import { ImportCheck } from './imports.js';
import { checkCycles } from './loading.js';
import { PlannedGraph } from './planned-graph.js';
import { PlannedProject } from './planned-project.js';
import type { RecordReader } from './records.js';
import { confirmedError, syntaxError } from './syntax.js';
import { checkTopLevelAwait } from './top-level-await.js';

export { syntaxError } from './syntax.js';
export { checkUserEdit } from './user-edit.js';

/** The check after a full conversion. Each finding is a file to keep, and why. */
export function checkConversion(
  program: ProgramAnalysis,
  plan: Plan,
  outputs: ReadonlyMap<string, Output>,
  reader: RecordReader,
): Finding[] {
  const planned = new PlannedProject(program, plan, outputs, reader);
  const imports = new ImportCheck(planned);
  const importsChangedFile = ({ path }: FilePlan): boolean =>
    plan.states.get(path) === 'module' &&
    program.graph
      .moduleAt(path)
      .edges.some(({ target }) => target && (outputs.has(target.path) || plan.renames.has(target.path)));
  const findings = plan.files.flatMap((file) => {
    const { path } = file;
    if (!file.converts && !importsChangedFile(file)) return checkSyntax(path, outputs);
    const error = confirmedError(planned.recordOf(path), planned.textOf(path), path);
    return error ? [findingIn(path, reason('convertedFileDoesNotParse', { error }))] : imports.check(file);
  });
  if (findings.length > 0) return findings;
  const graph = new PlannedGraph(planned);
  return [...checkCycles(graph), ...checkTopLevelAwait(graph)];
}

/** The check of a file that may be halfway between the two syntaxes. */
export function checkSyntax(path: string, outputs: ReadonlyMap<string, Output>, asModule = false): Finding[] {
  const text = outputs.get(path)?.after;
  const error = text === undefined ? undefined : syntaxError(text, path, asModule);
  return error === undefined ? [] : [findingIn(path, reason('editedFileDoesNotParse', { error }))];
}
