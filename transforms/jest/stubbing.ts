// Moves a test from a library that stubs requires to one that stubs imports.
//   const report = proxyquire('../report', { './disk': stub });  →  const report = await esmock('../report.js', { '../disk.js': stub });
import type { Stub } from '../../src/analyze/facts.js';
import { contains } from '../../src/base/range.js';
import type { StubbedLoad, StubbingPlan } from '../../src/tools/mock-plan.js';
import type { FileEditor } from '../editor/file-editor.js';
import { newRecord } from '../editor/imports.js';

function rewriteKey(editor: FileEditor, { key, keyRange }: Stub, final: string | undefined): void {
  if (final !== undefined && final !== key) editor.replace(keyRange, editor.quote(final));
}

function rewriteLoad(editor: FileEditor, name: string, { call, specifier, keys, strict }: StubbedLoad): void {
  editor.replace(call.callee, `${call.isContinued ? '(' : ''}await ${name}${strict ? '.strict' : ''}`);
  editor.replace(call.argument, editor.quote(specifier));
  call.stubs?.forEach((stub, index) => rewriteKey(editor, stub, keys[index]));
  if (call.isContinued) editor.insert(call.end, ')');
}

export function rewriteStubbing(editor: FileEditor, { library, statements, loads }: StubbingPlan): void {
  const name = editor.names.claim(
    [library],
    loads.map(({ call }) => call.start),
  );
  const [first, ...others] = statements.toSorted((a, b) => a.start - b.start);
  const [, old] = [...editor.plan.requests].find(([{ start }]) => first && contains(first, start)) ?? [];
  editor.imports.push(
    newRecord(library, old?.rank ?? 0, { names: new Map([[name, 'default']]), replaces: first }),
  );
  for (const statement of others) editor.remove(statement);
  for (const load of loads) rewriteLoad(editor, name, load);
  const waiting = loads.flatMap(({ call: { host } }) => (host && !host.isAsync ? host.start : []));
  for (const start of new Set(waiting)) editor.insert(start, 'async ');
}
