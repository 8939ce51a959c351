// The one door to oxc-parser.
import { isMainThread } from 'node:worker_threads';
import { type ParseResult, type ParserOptions, parseSync } from 'oxc-parser';
import * as bindings from 'oxc-parser/src-js/bindings';
import { isDeclarationFile, isTypeScript } from './paths.js';

/** oxc recurses on the native stack, where an overflow ends the process. A token takes up to 2 KB, and a thread may have only 4 MB. */
export const MAX_OXC_NESTING = 1500;
/** The main thread has 8 MB. */
export const MAX_OXC_NESTING_HERE = isMainThread ? 3500 : MAX_OXC_NESTING;

let sharesMemory: boolean | undefined;

/** Shared memory is several times faster than JSON. It fails where address space is limited, and under jest, which cannot load its code. */
function canShareMemory(): boolean {
  try {
    return (sharesMemory ??= parseSync('probe.js', '', { rawTransfer: true }).errors.length === 0);
  } catch {
    return (sharesMemory = false);
  }
}

function optionsFor(path: string): ParserOptions {
  const lang = isDeclarationFile(path)
    ? 'dts'
    : isTypeScript(path)
      ? path.endsWith('x')
        ? 'tsx'
        : 'ts'
      : 'jsx';
  return { lang, sourceType: 'module', showSemanticErrors: true };
}

export const parseTree = (path: string, text: string): ParseResult =>
  parseSync(path, text, { rawTransfer: canShareMemory(), ...optionsFor(path) });

/** The syntax tree is built only if it is asked for. */
export const parseLazily = (path: string, text: string): ParseResult =>
  bindings.parseSync(path, text, optionsFor(path));
