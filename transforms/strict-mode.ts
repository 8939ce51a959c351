import type { EarlyReturn } from '../src/analyze/facts.js';
import type { Range } from '../src/base/range.js';
import type { Draft } from './support/draft.js';
import type { Transform } from './support/transform.js';

function declareUndeclared(draft: Draft): void {
  const { undeclared } = draft.facts.strict;
  const own: string[] = [];
  for (const [name, { sites }] of undeclared) {
    if (draft.plan.sharedGlobals.has(name)) for (const site of sites) draft.replaceName(site, `globalThis.${name}`);
    else own.push(name);
  }
  if (own.length > 0) draft.prelude.push(`let ${own.join(', ')}${draft.semicolon}`);
}

function invert(draft: Draft, { test, negated }: EarlyReturn): void {
  if (draft.invertsMainCheck(test)) return;
  if (negated) return draft.replace({ start: test.start, end: negated.start }, '');
  const isSimple = /^[\w$.]+(\([^()]*\))?$/.test(draft.slice(test));
  draft.insert(test.start, isSimple ? '!' : '!(');
  draft.insert(test.end, isSimple ? '' : ')');
}

/** What was returned is still evaluated. */
function dropReturn(draft: Draft, statement: Range): void {
  const [, keyword = '', value = ''] = /^(return\s*)([^]*)/.exec(draft.slice(statement)) ?? [];
  if (/^;?$/.test(value)) return draft.remove(statement);
  draft.replace({ start: statement.start, end: statement.start + keyword.length }, /^(\{|function\b|class\b)/.test(value) ? 'void ' : '');
}

/**
 *     if (done) { finish(); return; }  rest();   →  if (done) { finish(); } else { rest(); }
 *     if (done) return;  rest();                 →  if (!done) { rest(); }
 */
function branchAround(draft: Draft, guard: EarlyReturn): void {
  const { branch, rest } = guard;
  if (guard.alone) {
    invert(draft, guard);
    draft.replace(branch, '{');
  } else {
    dropReturn(draft, guard.statement);
    draft.insert(branch.end, draft.source[branch.end - 1] === '}' ? ' else {' : `${draft.lineBreak}else {`);
  }
  const [blank = ''] = /^(?:\r\n|\r|\n)(?=[\r\n])/.exec(draft.source.slice(rest.start, rest.start + 4)) ?? [];
  draft.replace({ start: rest.start, end: rest.start + blank.length }, '');
  draft.indent(rest);
  draft.insert(draft.trailingCommentEnd(rest.end), `${draft.lineBreak}}`);
}

export const strictMode: Transform = {
  name: 'strict-mode',
  description: "Repair what modules forbid, such as undeclared variables and legacy octals, and drop 'use strict'",
  file(draft) {
    const {
      plan,
      facts: { strict },
    } = draft;
    if (!plan.converts) return;
    // The directive is idle only in a file that is sure to be a module.
    const becomesModule = draft.runs('package-type') || draft.facts.esSyntax || draft.imports.length > 0;
    if (strict.directive && becomesModule && !plan.inert) draft.remove(strict.directive);
    for (const edit of strict.respellings) draft.replace(edit, edit.text, true);
    for (const declaration of strict.overridden) draft.remove(declaration);
    for (const { name, sites } of strict.reserved) for (const site of sites) draft.replaceName(site, draft.safeName(name));
    for (const key of plan.plainlyCalled)
      for (const site of strict.exportedThis.get(key) ?? []) draft.replace(site, '(this ?? globalThis)', true);
    declareUndeclared(draft);
    if (strict.earlyReturn) branchAround(draft, strict.earlyReturn);
  },
};
