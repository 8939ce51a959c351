// Tells a generated file by what its generator leaves in it.
import { readText } from './disk.js';

const HEAD_LENGTH = 2000;
/** The comments at the top, among which a shebang and `'use strict'` may stand. */
const HEADER = /^(?:\s+|#!.*|\/\/.*|\/\*[^]*?\*\/|["']use strict["'];?)*/;
const SAYS_GENERATED =
  /@generated\b|\b(file|code|module|parser) (is |was |has been )?(auto-?|automatically )?generated\b|^\W*(auto-?|automatically )generated\b|^\W*generated (by|from) (?!CoffeeScript|LiveScript)/im;
/** A scaffold is generated once, and is the owner's from then on. */
const INVITES_EDITS = /\b(bulk-)?decaffeinate|\b(feel free to|you (can|may)|safe to) (edit|change|modify)/i;

/** Whether the header says that the next build will write the file again. */
export function saysGenerated(text: string): boolean {
  const header = HEADER.exec(text.slice(0, HEAD_LENGTH))?.[0] ?? '';
  return (SAYS_GENERATED.test(header) || header.includes('DO NOT EDIT')) && !INVITES_EDITS.test(header);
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
