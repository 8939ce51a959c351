// Tells a generated file by what its generator leaves in it.
import { readText } from './disk.js';

const HEAD_LENGTH = 2000;
/** The comments at the top, among which a shebang and `'use strict'` may stand. */
const HEADER = /^(?:\s+|#!.*|\/\/.*|\/\*[^]*?\*\/|["']use strict["'];?)*/;
const SAYS_GENERATED = [
  /@generated\b/,
  /\bthis (file|code|module) (is|was|has been) (auto-?|automatically )?generated\b/i,
  /^\W*(this is an )?(auto-?|automatically )generated\b/im,
  /^\W*((Code|Parser|File) [Gg]|G|parser g)enerated (by|from) (?!CoffeeScript|LiveScript)/m,
  /\bDO NOT EDIT\b/,
];
/** A scaffold is generated once, and is the owner's from then on. */
const INVITES_EDITS = /\b(bulk-)?decaffeinate|\b(feel free to|you (can|may)|safe to) (edit|change|modify)/i;

/** Whether the header says that the next build will write the file again. */
export function saysGenerated(text: string): boolean {
  const header = HEADER.exec(text.slice(0, HEAD_LENGTH))?.[0] ?? '';
  return SAYS_GENERATED.some((pattern) => pattern.test(header)) && !INVITES_EDITS.test(header);
}

const COMPILER_PROLOGUE = /^(Object\.defineProperty\(exports, ["']__esModule["']|exports\.__esModule = )/m;

/** Whether a compiler wrote the file: it marks its exports, or ends with a source map. */
export function looksCompiled(path: string): boolean {
  const text = readText(path) ?? '';
  const withoutBlockComments = text.replace(/\/\*[^]*?\*\//g, '');
  return (
    COMPILER_PROLOGUE.test(withoutBlockComments) ||
    /^\/\/# sourceMappingURL=\S+\s*$/.test(text.slice(text.lastIndexOf('//# ')))
  );
}
