// Runs transforms on a plan, and collects the text that each file ends with.
import { statSync } from 'node:fs';
import { FileEditor } from '../../transforms/editor/file-editor.js';
import type { Transform } from '../../transforms/transform.js';
import { getOrCreate, groupBy } from '../base/collections.js';
import { applyEdits, type Edit } from '../base/edits.js';
import { messageOf } from '../base/errors.js';
import { type Finding, findingIn, reason } from '../diagnostics/index.js';
import type { Graph } from '../graph/index.js';
import type { ConfigEdit, FilePlan, Plan } from '../plan/plan.js';
import { readText } from '../project/disk.js';
import type { FileChange } from '../result.js';

/** No text means no file. */
export interface Output {
  before: string | undefined;
  after: string | undefined;
}

export interface Edited {
  /** By the path before the run. A file that is not here keeps its text. */
  outputs: Map<string, Output>;
  /** What we did wrong to a file. */
  faults: Finding[];
}

/** Two reasons may ask for the same path to be changed. */
const distinctEdits = (changes: readonly { edits: Edit[] }[]): Edit[] => [
  ...new Map(changes.flatMap(({ edits }) => edits).map((edit) => [edit.start, edit])).values(),
];

function applyRewrites(
  outputs: Map<string, Output>,
  changes: readonly Pick<ConfigEdit, 'file' | 'rewrite'>[],
): void {
  for (const { file, rewrite } of changes) {
    const output = getOrCreate(outputs, file, () => {
      const before = readText(file);
      return { before, after: before };
    });
    output.after = rewrite(output.after);
  }
}

/** `onEdited` is given each script as soon as it is edited. A config among them may be rewritten afterwards. */
export async function runTransforms(
  plan: Plan,
  transforms: readonly Transform[],
  onEdited?: (file: FilePlan, text: string) => Promise<void> | undefined,
): Promise<Edited> {
  const active = new Set(transforms.map(({ name }) => name));
  const changes = transforms.flatMap((transform) => transform.project?.(plan, active) ?? []);
  const edits = groupBy(
    changes.filter((change) => 'edits' in change),
    ({ file }) => file,
  );
  const outputs = new Map<string, Output>();
  const faults: Finding[] = [];

  for (const file of plan.files) {
    try {
      const editor = new FileEditor(file, active);
      for (const transform of transforms) transform.file?.(editor);
      const all = [...editor.finish(), ...distinctEdits(edits.get(file.path) ?? [])];
      if (all.length > 0)
        outputs.set(file.path, { before: file.source, after: applyEdits(file.source, all) });
    } catch (error) {
      faults.push(findingIn(file.path, reason('editFailed', { error: messageOf(error) })));
    }
    edits.delete(file.path);
    await onEdited?.(file, outputs.get(file.path)?.after ?? file.source);
  }
  for (const [file, own] of edits) {
    const before = readText(file) ?? '';
    outputs.set(file, { before, after: applyEdits(before, distinctEdits(own)) });
  }
  applyRewrites(
    outputs,
    changes.filter((one) => 'rewrite' in one),
  );
  if (active.has('package-type') && faults.length === 0)
    applyRewrites(
      outputs,
      plan.review((file) => (outputs.has(file) ? outputs.get(file)?.after : readText(file))),
    );
  for (const [file, { before, after }] of outputs) if (before === after) outputs.delete(file);
  return { outputs, faults };
}

export function listChanges(
  graph: Graph,
  renames: Plan['renames'],
  outputs: ReadonlyMap<string, Output>,
): FileChange[] {
  const { project } = graph;
  return [...new Set([...outputs.keys(), ...renames.keys()])].sort().map((file): FileChange => {
    const output = outputs.get(file);
    const to = renames.get(file)?.to;
    const path = project.nameOf(file);
    if (output && output.before === undefined)
      return { kind: 'create', path, after: output.after, mode: 0o644 };
    const mode = graph.scriptAt(file)?.source.mode ?? statSync(file).mode & 0o7777;
    if (to !== undefined) return { kind: 'rename', path, newPath: project.nameOf(to), ...output, mode };
    return output?.after === undefined
      ? { kind: 'delete', path, before: output?.before, mode }
      : { kind: 'edit', path, ...output, mode };
  });
}
