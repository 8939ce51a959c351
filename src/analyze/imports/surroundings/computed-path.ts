// `require` adds an extension and `import` does not, so it matters how a computed path ends.
import { rangeOf } from '../../../base/range.js';
import { knownText } from '../../paths/path-strings.js';
import { type Binding, bindingOf, constantValue } from '../../scope/scope.js';
import {
  calleeName,
  dottedName,
  isCall,
  isFunctionExpression,
  isMember,
  type Node,
  stringValue,
} from '../../syntax/ast.js';
import type { ComputedPath } from './facts.js';
import { ancestorsOf, descendantsOf } from './nodes.js';

type Ending = Pick<ComputedPath, 'ending' | 'suffix' | 'isListed'>;

const MAX_DEPTH = 12;
const ending = (kind: Ending['ending'], more?: Partial<Ending>): Ending => ({
  ending: kind,
  suffix: '',
  isListed: false,
  ...more,
});

const isPathCall = (node: Node): boolean =>
  isCall(node) && /^(path\.)?(join|resolve)$/.test(dottedName(node.callee));

/** `file` of `join(folder, file)`, `folder + file` or `${folder}/${file}`. */
function lastPart(node: Node): Node | undefined {
  if (node.type === 'BinaryExpression' && node.operator === '+') return node.right;
  if (node.type === 'TemplateLiteral') return node.expressions.at(-1);
  return isCall(node) && isPathCall(node) ? node.arguments.at(-1) : undefined;
}

function endingOfText(text: string): Ending {
  if (text.endsWith('.json')) return ending('json', { suffix: text });
  if (/\.[cm]?js$/.test(text)) return ending('script', { suffix: text });
  return ending(/\.(node|tsx?|jsx)$|\/$/.test(text) ? 'unknown' : 'stem', { suffix: text });
}

/** The list whose items a variable takes in turn. */
function listBehind({ declarations: [id], reassigned }: Binding): Node | undefined {
  if (!id || reassigned) return undefined;
  const { parent } = id;
  if (parent.type === 'VariableDeclarator')
    return parent.parent.parent.type === 'ForOfStatement' ? parent.parent.parent.right : undefined;
  const call = parent.parent;
  const isItem = isFunctionExpression(parent) && parent.params[0] === id;
  if (!isItem || !isCall(call) || !isMember(call.callee)) return undefined;
  return /^(forEach|map|flatMap)$/.test(calleeName(call) ?? '') ? call.callee.object : undefined;
}

/** Whether the test says that a name ends in `.js`, as `file.endsWith('.js')` and `/\.js$/.test(file)` do. */
function demandsScript(test: Node): boolean {
  if (test.type === 'LogicalExpression')
    return test.operator === '&&' && [test.left, test.right].some(demandsScript);
  const isPositive = isCall(test) || (test.type === 'BinaryExpression' && /^===?$/.test(test.operator));
  const namesEnding = (node: Node): boolean =>
    node.type === 'RegExpLiteral' ? node.pattern.endsWith('\\.js$') : stringValue(node) === '.js';
  // `file.includes('.js')` also lets `.json` through.
  const isLoose = isCall(test) && calleeName(test) === 'includes';
  return isPositive && !isLoose && descendantsOf(test).some(namesEnding);
}

/** The expression that a function of one statement returns. */
function resultOf(callback: Node | undefined): Node | undefined {
  if (!callback || !isFunctionExpression(callback)) return undefined;
  if (callback.body.type !== 'BlockStatement') return callback.body;
  const [only] = callback.body.body;
  return only?.type === 'ReturnStatement' ? (only.argument ?? undefined) : undefined;
}

function endingOfItems(node: Node, depth: number): Ending {
  const list = constantValue(bindingOf(node)) ?? node;
  if (list.type === 'ArrayExpression')
    return agreed(list.elements.map((item) => endingOf(item ?? undefined, depth + 1)));
  if (!isCall(list) || depth > MAX_DEPTH) return ending('unknown');
  const name = calleeName(list) ?? '';
  if (name === 'readdirSync' && list.arguments.length === 1) return ending('entry', { isListed: true });
  if (!isMember(list.callee)) return ending('unknown');
  const result = resultOf(list.arguments[0]);
  if (name === 'map') return endingOf(result, depth + 1);
  if (!/^(filter|sort|toSorted|reverse|slice)$/.test(name)) return ending('unknown');
  const inner = endingOfItems(list.callee.object, depth + 1);
  const keepsScripts = name === 'filter' && result !== undefined && demandsScript(result);
  return keepsScripts && inner.ending === 'entry' ? { ...inner, ending: 'script', suffix: '.js' } : inner;
}

/** The ending that all alternatives have. */
function agreed(endings: readonly Ending[]): Ending {
  const [first] = endings;
  return first && endings.every((one) => one.ending === first.ending)
    ? ending(first.ending)
    : ending('unknown');
}

/** `basename(file, '.js')`, `file.replace('.js', '')` or `file.slice(0, -3)`. */
function dropsExtension(node: Node): boolean {
  if (!isCall(node)) return false;
  const [first, second] = node.arguments;
  const isScript = (part: Node | undefined): boolean =>
    part?.type === 'RegExpLiteral' ? part.pattern === '\\.js$' : stringValue(part) === '.js';
  const name = calleeName(node);
  return name === 'basename'
    ? isScript(second)
    : name === 'replace' && isScript(first) && stringValue(second) === '';
}

/** A value that the user of the program gives, which is the name of a stage or a command. */
const isSetting = (node: Node): boolean =>
  /^process\.(env|argv)\.|^process\.(platform|arch)$/.test(dottedName(node));

function endingOfVariable(binding: Binding, depth: number): Ending {
  const list = listBehind(binding);
  return list ? endingOfItems(list, depth + 1) : endingOf(constantValue(binding), depth + 1);
}

function endingOf(node: Node | undefined, depth: number): Ending {
  if (!node || depth > MAX_DEPTH) return ending('unknown');
  const text = node.type === 'TemplateLiteral' ? node.quasis.at(-1)?.value.cooked : stringValue(node);
  if (text) return endingOfText(text);
  if (isSetting(node) || dropsExtension(node)) return ending('stem');
  if (node.type === 'LogicalExpression')
    return agreed([node.left, node.right].map((one) => endingOf(one, depth + 1)));
  if (node.type === 'ConditionalExpression')
    return agreed([node.consequent, node.alternate].map((one) => endingOf(one, depth + 1)));
  const binding = bindingOf(node);
  return binding ? endingOfVariable(binding, depth) : endingOf(lastPart(node), depth + 1);
}

/** Whether the require stands under `if (file.endsWith('.js'))`, or after `if (!file.endsWith('.js')) continue;`. */
function isGuardedAsScript(argument: Node): boolean {
  const skipsOthers = (statement: Node): boolean => {
    if (statement.type !== 'IfStatement' || statement.end > argument.start) return false;
    const leaves = descendantsOf(statement.consequent).some(({ type }) =>
      /^(Continue|Return)Statement$/.test(type),
    );
    return leaves && rejectsOthers(statement.test);
  };
  return ancestorsOf(argument).some((around) => {
    const { parent } = around;
    if (parent.type === 'IfStatement' && parent.consequent === around && demandsScript(parent.test))
      return true;
    return around.type === 'BlockStatement' && around.body.some(skipsOthers);
  });
}

function rejectsOthers(test: Node): boolean {
  if (test.type === 'LogicalExpression')
    return test.operator === '||' && [test.left, test.right].some(rejectsOthers);
  if (test.type === 'UnaryExpression') return test.operator === '!' && demandsScript(test.argument);
  return (
    test.type === 'BinaryExpression' && /^!==?$/.test(test.operator) && stringValue(test.right) === '.js'
  );
}

function isAbsolute(node: Node, depth = 0): boolean {
  const value = constantValue(bindingOf(node)) ?? node;
  if (knownText(value).anchored) return true;
  if (!isCall(value) || depth > MAX_DEPTH) return false;
  const [first] = value.arguments;
  if (dottedName(value.callee) === 'process.cwd') return true;
  return (
    isPathCall(value) &&
    (calleeName(value) === 'resolve' || (first !== undefined && isAbsolute(first, depth + 1)))
  );
}

function tailOf(node: Node): ComputedPath['tail'] {
  const last = lastPart(node);
  if (node.type === 'StringLiteral' || node.type === 'TemplateLiteral')
    return { kind: 'string', ...rangeOf(node) };
  if (isCall(node) && last) return tailOf(last);
  if (last && stringValue(last) !== undefined) return tailOf(last);
  return { kind: last ? 'concatenation' : 'other', ...rangeOf(node) };
}

export function describeComputedPath(argument: Node): ComputedPath {
  const found = endingOf(argument, 0);
  const isScript = found.ending === 'entry' && isGuardedAsScript(argument);
  return {
    ...found,
    ...(isScript ? { ending: 'script', suffix: '.js' } : {}),
    isAbsolute: isAbsolute(argument),
    tail: tailOf(argument),
  };
}
