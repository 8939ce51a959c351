// Finds the strings, and the paths joined from them, that may name a file or a folder.
import { posix } from 'node:path';
import { isRelative } from '../../base/paths.js';
import type { Context } from '../context.js';
import { bindingOf, constantValue } from '../scope/scope.js';
import { calleeName, callTaking, isCall, type Node, stringValue } from '../syntax/ast.js';
import { HOLE, knownText, sketchOf, wholePath } from './evaluate.js';
import type { PathFacts, PathString } from './facts.js';
import type { PathFollower } from './uses.js';

export { knownText } from './evaluate.js';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const WORD = /^(<\w+>\/)?[\w@*{][\w@.*{},/-]{0,120}$/;
const MAY_BE_PATH = /\/|^`\.|[jt]sx?`$/;
const MAX_TEMPLATE_LENGTH = 200;

type Found = Pick<PathFacts, 'pathStrings' | 'pathWords' | 'openPaths'>;

/** The literal in which a path ends, where a new extension would go. */
function lastLiteral(node: Node): Node | undefined {
  if (node.type === 'BinaryExpression') return lastLiteral(node.right);
  if (node.type === 'StringLiteral') return node;
  const isOpen = node.type === 'TemplateLiteral' && node.quasis.at(-1)?.value.cooked === '';
  const last = isCall(node) ? node.arguments.at(-1) : isOpen ? node.expressions.at(-1) : undefined;
  if (last) return lastLiteral(last);
  if (node.type === 'TemplateLiteral') return node;
  // A constant without an extension may well be used in other ways too.
  const constant = constantValue(bindingOf(node));
  return SCRIPT.test(stringValue(constant) ?? '') ? constant : undefined;
}

function calleeTaking(node: Node): string | undefined {
  const call = callTaking(node) ?? (node.parent.type === 'NewExpression' ? node.parent : undefined);
  return call && (calleeName(call) ?? '()');
}

type Spelling = Pick<PathString, 'path' | 'anchored' | 'followsUnknown'> & { isOpen?: boolean };

/** The folder before the first unknown part, if scripts may lie in it. */
function openSpelling(
  sketch: string,
  { text, anchored }: ReturnType<typeof knownText>,
): Spelling | undefined {
  const start = anchored ? text : sketch.slice(0, sketch.indexOf(HOLE));
  const path = start.slice(0, start.lastIndexOf('/') + 1);
  const hasOtherExtension = /\.\w+$/.test(sketch) && !SCRIPT.test(sketch);
  return (isRelative(path) || WORD.test(path)) && !hasOtherExtension
    ? { path, anchored, isOpen: true }
    : undefined;
}

function spellingOf(whole: Node): Spelling | undefined {
  const known = knownText(whole);
  if (known.complete) return { path: known.text, anchored: known.anchored || calleeTaking(whole) === 'URL' };
  const sketch = sketchOf(whole);
  const holeAt = sketch.lastIndexOf(HOLE);
  if (holeAt < 0) return { path: posix.normalize(sketch), anchored: false };
  if (holeAt === 0 && sketch[1] === '/' && !known.anchored)
    return { path: sketch.slice(2), anchored: false, followsUnknown: true };
  return openSpelling(sketch, known);
}

function listFor({ path, anchored, isOpen }: Spelling, found: Found): PathString[] | undefined {
  if (isOpen) return found.openPaths;
  if (anchored || isRelative(path) || SCRIPT.test(path)) return found.pathStrings;
  return WORD.test(path) ? found.pathWords : undefined;
}

/** `files: ['src/*.js']`, but not `args: ['--spec', 'test/*.js']`. */
const isInListOfPaths = ({ type, parent }: Node): boolean =>
  type === 'StringLiteral' &&
  parent.type === 'ArrayExpression' &&
  parent.parent.type === 'ObjectProperty' &&
  !parent.elements.some((item) => stringValue(item ?? undefined)?.startsWith('-'));

const isCommand = (whole: Node, callee = ''): boolean =>
  !isCall(whole) && (/^exec(Sync)?$/.test(callee) ? /\s/ : /^node\s/).test(sketchOf(whole));

/** `lib/a.js` of `exec('node lib/a.js --fast')`. Each range ends one past its word, as that of a literal does. */
function scriptsInCommand(source: string, { start, end }: Node, callee: string | undefined): PathString[] {
  return [...source.slice(start, end).matchAll(/[\w@./-]*\.[cm]?[jt]s(?=[\s\\'"`;])/g)].map(
    ({ 0: word, index }) => ({
      start: start + index - 1,
      end: start + index + word.length + 1,
      isEditable: true,
      path: word.replace(/^\//, './'),
      anchored: false,
      callee,
      uses: [{ action: 'start', callee }],
    }),
  );
}

/** The `'.'` of `name.startsWith('.')`. */
const isPunctuation = ({ path, anchored, uses }: PathString): boolean =>
  !anchored && /^[./]+$/.test(path) && uses.every(({ action }) => action === 'compare');

/** `starts` are further nodes that may be, or be part of, a path. `specifiers` are the starts of the arguments of requests. */
export function findPathStrings(
  { scopes, source }: Context,
  follower: PathFollower,
  starts: readonly Node[],
  specifiers: ReadonlySet<number>,
): Found {
  const anchors = scopes.free.get('__dirname') ?? scopes.top.bindings?.get('__dirname')?.references ?? [];
  const literals = scopes.strings.filter(
    (node) =>
      node.type === 'StringLiteral' ||
      (node.end - node.start < MAX_TEMPLATE_LENGTH && MAY_BE_PATH.test(source.slice(node.start, node.end))),
  );
  const found: Found = { pathStrings: [], pathWords: [], openPaths: [] };
  // Following one path adds those that are built from it.
  const { paths } = follower;
  for (const node of [...anchors.map((anchor) => anchor.node), ...literals, ...starts])
    paths.add(wholePath(node));
  for (const whole of paths) {
    const callee = calleeTaking(whole);
    if (isCommand(whole, callee)) {
      found.pathStrings.push(...scriptsInCommand(source, whole, callee));
      continue;
    }
    // A bundle calls a `require` of its own, whose paths are no files.
    const spelling = specifiers.has(whole.start) || callee === 'require' ? undefined : spellingOf(whole);
    const list = spelling && listFor(spelling, found);
    if (!spelling || !list) continue;
    const { start, end } = lastLiteral(whole) ?? whole;
    const { path, anchored, followsUnknown } = spelling;
    const isEditable = lastLiteral(whole) !== undefined;
    const string = {
      start,
      end,
      isEditable,
      isListed: isInListOfPaths(whole),
      path,
      anchored,
      followsUnknown,
      callee,
      uses: follower.usesOf(whole),
    };
    if (!isPunctuation(string)) list.push(string);
  }
  return found;
}
