import type { EarlyReturn } from '../src/analyze/facts.js';
import { isGlobalEverywhere } from '../src/analyze/strict/globals.js';
import type { Range } from '../src/base/range.js';
import type { FileEditor } from './editor/file-editor.js';
import type { Transform } from './transform.js';

/** `count = 0` gets a `let count`, or becomes `globalThis.count = 0`. `console = quiet` is legal as it stands. */
function declareUndeclared(editor: FileEditor): void {
  const { undeclared } = editor.facts.strict;
  const own: string[] = [];
  for (const [name, { sites }] of undeclared) {
    if (isGlobalEverywhere(name)) continue;
    if (editor.plan.sharedGlobals.has(name))
      for (const site of sites) editor.replaceName(site, `globalThis.${name}`);
    else own.push(name);
  }
  if (own.length > 0) editor.prelude.push(`let ${own.join(', ')}${editor.semicolon}`);
}

function invert(editor: FileEditor, { test, negated }: EarlyReturn): void {
  if (editor.invertsMainCheck(test)) return;
  if (negated) return editor.replace({ start: test.start, end: negated.start }, '');
  const isSimple = /^[\w$.]+(\([^()]*\))?$/.test(editor.slice(test));
  editor.insert(test.start, isSimple ? '!' : '!(');
  editor.insert(test.end, isSimple ? '' : ')');
}

/** What was returned is still evaluated. */
function dropReturn(editor: FileEditor, statement: Range): void {
  const [, keyword = '', value = ''] = /^(return\s*)([^]*)/.exec(editor.slice(statement)) ?? [];
  if (/^;?$/.test(value)) return editor.remove(statement);
  editor.replace(
    { start: statement.start, end: statement.start + keyword.length },
    /^(\{|function\b|class\b)/.test(value) ? 'void ' : '',
  );
}

/**
 *     if (done) { finish(); return; }  rest();   →  if (done) { finish(); } else { rest(); }
 *     if (done) return;  rest();                 →  if (!done) { rest(); }
 */
function branchAround(editor: FileEditor, guard: EarlyReturn): void {
  const { branch, rest } = guard;
  if (guard.alone) {
    invert(editor, guard);
    editor.replace(branch, '{');
  } else {
    dropReturn(editor, guard.statement);
    editor.insert(
      branch.end,
      editor.source[branch.end - 1] === '}' ? ' else {' : `${editor.lineBreak}else {`,
    );
  }
  const [blank = ''] =
    /^(?:\r\n|\r|\n)(?=[\r\n])/.exec(editor.source.slice(rest.start, rest.start + 4)) ?? [];
  editor.replace({ start: rest.start, end: rest.start + blank.length }, '');
  editor.indent(rest);
  editor.insert(editor.trailingCommentEnd(rest.end), `${editor.lineBreak}}`);
}

export const strictMode: Transform = {
  name: 'strict-mode',
  description:
    "Repair what modules forbid, such as undeclared variables and legacy octals, and drop 'use strict'",
  file(editor) {
    const {
      plan,
      facts: { strict },
    } = editor;
    if (!plan.converts) return;
    // The directive is idle only in a file that is sure to be a module.
    const becomesModule = editor.runs('package-type') || editor.facts.esSyntax || editor.imports.length > 0;
    if (strict.directive && becomesModule && !plan.inert) editor.remove(strict.directive);
    for (const edit of strict.respellings) editor.replace(edit, edit.text, true);
    for (const declaration of strict.overridden) editor.remove(declaration);
    for (const { name, sites } of strict.reserved)
      for (const site of sites) editor.replaceName(site, editor.safeName(name));
    for (const key of plan.plainlyCalled)
      for (const edit of strict.exportedThis.get(key) ?? []) editor.replace(edit, edit.text, true);
    declareUndeclared(editor);
    if (strict.earlyReturn) branchAround(editor, strict.earlyReturn);
  },
};
