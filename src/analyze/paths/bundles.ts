// Tells a bundle by the module loader at its top.
import type { Context } from '../context.js';
import { nodeAround } from './search.js';

const HEAD_LENGTH = 5000;

/** Each finds the place to look at, and the type of the node that must be there. */
const RUNTIMES: [RegExp, string][] = [
  [/["']MODULE_NOT_FOUND["'](?=.{0,60}\{exports:\s?\{\}\})/, 'StringLiteral'],
  [/(?<=function )__webpack_require__(?=\(moduleId\))|(?<=var )__webpack_modules__(?= = )/, 'Identifier'],
];

export function hasBundleRuntime(context: Context): boolean {
  const head = context.source.slice(0, HEAD_LENGTH);
  return RUNTIMES.some(([pattern, type]) => {
    const match = pattern.exec(head);
    if (!match) return false;
    const range = { start: match.index, end: match.index + match[0].length };
    const node = nodeAround(context, range);
    return node.type === type && node.start === range.start;
  });
}
