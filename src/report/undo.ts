// What `--undo` tells.
import { printable } from '../base/printable.js';
import type { RecordedRun, UndoResult } from '../result.js';
import { count } from './causes.js';

const listed = (paths: readonly string[]): string[] => paths.map((path) => `  ${path}`);

function runLine({ time, branch, files, finished, next }: RecordedRun): string {
  const when = `${time.slice(0, 10)} ${time.slice(11, 16)} UTC`;
  const notes = [count(files, 'file'), branch && `on ${branch}`, !finished && 'stopped while writing'];
  return `${next ? '→' : ' '} ${when}  ${notes.filter(Boolean).join(', ')}`;
}

function whyKept({ journalKept, branch }: UndoResult): string[] {
  if (journalKept === 'other-branch')
    return [
      `The last run was made on the branch ${branch}, and its changes are not here. Check that branch out to take it back.`,
    ];
  if (journalKept === 'not-in-files')
    return [
      'No file is as the last run left it: another branch is checked out, or the changes were discarded.',
      'Undo again where they are. To forget the run instead: cjs2esm --undo --force',
    ];
  return ['Every file of the last run was edited since.'];
}

function restoredLines(result: UndoResult): string[] {
  const { restored, runs, journalKept } = result;
  if (journalKept)
    return [`Nothing ${runs ? 'would be' : 'was'} restored, and the journal is kept.`, ...whyKept(result)];
  const files = count(restored.length, 'file');
  return runs ? [`Undo would restore ${files}:`, ...listed(restored)] : [`Restored ${files}.`];
}

function editedLines({ edited, runs, journalKept }: UndoResult): string[] {
  if (edited.length === 0 || journalKept === 'other-branch') return [];
  return [
    `These were edited after the run, and ${runs ? 'would be' : 'are'} left as they are:`,
    ...listed(edited),
    'They may not work beside restored ones. To take them back too, with copies of the edits saved: cjs2esm --undo --force',
  ];
}

export function renderUndo(result: UndoResult): string {
  const { runs, copies } = result;
  if (runs?.length === 0) return 'There is no run to undo in this project.\n';
  return [
    ...(runs
      ? [`${count(runs.length, 'run')} can be taken back, the latest first:`, ...runs.map(runLine), '']
      : []),
    ...restoredLines(result),
    ...(copies ? [`The edited copies are saved in ${copies}`] : []),
    ...editedLines(result),
  ]
    .map((line) => `${printable(line)}\n`)
    .join('');
}
