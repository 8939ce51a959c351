// Moves the statements that must run before some imports into a module of their own.
import { basename } from 'node:path';
import type { ModuleRequest } from '../../src/analyze/facts.js';
import { analyze } from '../../src/analyze/index.js';
import { contains, type Range } from '../../src/base/range.js';
import type { FilePlan } from '../../src/plan/plan.js';
import type { SetUp } from '../../src/plan/requires/lifts/lift.js';
import { FileEditor } from '../editor/file-editor.js';
import { newRecord } from '../editor/imports.js';

export const isMoved = ({ setUp }: FilePlan, { start }: ModuleRequest): boolean =>
  setUp?.moved.some((range) => contains(range, start)) ?? false;

/** The statement with its comments. Those that open the file stay, as they may be about all of it. */
export function withComments(editor: FileEditor, { start, end }: Range): Range {
  const above = editor.leadingCommentsStart(start);
  const opensFile =
    start === editor.facts.statements[0]?.start && !/next-line/.test(editor.source.slice(above, start));
  return { start: opensFile ? start : above, end: editor.trailingCommentEnd(end) };
}

/** Takes the statements out of their file, and imports the new module in their place. */
export function importSetUp(editor: FileEditor, { path, moved, anchor }: SetUp): void {
  const ranksBelow = [...editor.plan.requests].flatMap(([{ start, timing }, { rank }]) =>
    timing === 'eager' && start >= anchor.start ? rank : [],
  );
  editor.imports.push(newRecord(`./${basename(path)}`, Math.min(...ranksBelow) - 0.5, { replaces: anchor }));
  for (const statement of moved) {
    const whole = withComments(editor, statement);
    if (statement.start !== anchor.start) editor.remove(whole);
    else {
      if (whole.start < anchor.start) editor.replace({ start: whole.start, end: anchor.start }, '');
      if (whole.end > anchor.end) editor.replace({ start: anchor.end, end: whole.end }, '');
    }
  }
}

/** The new module as CommonJS, with a plan of its own. Its requires get the forms that they were to get where they stood. */
export function planSetUpFile(
  file: FilePlan,
  { path, moved, copied }: SetUp,
  active: ReadonlySet<string>,
): FilePlan {
  const editor = new FileEditor(file, active);
  const { lineBreak } = editor;
  const paragraphs = moved.map((statement, index) => {
    const whole = withComments(editor, statement);
    const isSetOff = index === 0 ? copied.length > 0 : editor.hasBlankLineAbove(whole.start);
    return (isSetOff ? lineBreak : '') + editor.slice(whole);
  });
  const source = [...copied.map((statement) => editor.slice(statement)), ...paragraphs, ''].join(lineBreak);
  const facts = analyze(source, path);
  const plans = [...copied, ...moved].flatMap((range) =>
    [...file.requests].filter(([{ start }]) => contains(range, start)),
  );
  const requests = new Map(
    facts.requests.map((request, index) => {
      const [original, plan] = plans[index] ?? [];
      if (!plan || original?.specifier !== request.specifier)
        throw new Error('the requires of the set-up have changed in moving');
      return [request, plan];
    }),
  );
  return {
    ...file,
    path,
    source,
    facts: { ...facts, style: file.facts.style },
    requests,
    exports: { shape: 'none' },
    mainCheck: undefined,
    setUp: undefined,
  };
}
