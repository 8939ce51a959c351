// Finds how the author of a file writes, so that new code can look the same.
import { lineBreakOf } from '../../base/lines.js';
import type { Context } from '../context.js';
import { DEFAULT_STYLE, type Style } from './facts.js';

export function findStyle({ source, scopes: { quotes, semicolons } }: Context): Style {
  return {
    ...DEFAULT_STYLE,
    quote: quotes.double > quotes.single ? '"' : "'",
    semicolon: semicolons.without > semicolons.with ? '' : ';',
    indent: /[{[(][\r\n]+(\t| {2,8})[^\s*]/.exec(source)?.[1] ?? '  ',
    lineBreak: lineBreakOf(source),
  };
}
