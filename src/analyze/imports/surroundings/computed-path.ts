// `require` adds an extension and `import` does not, so it matters how a computed path ends.
import { rangeOf } from '../../../base/range.js';
import { knownText } from '../../paths/path-strings.js';
import { type Binding, bindingOf, constantValue } from '../../scope/scope.js';
import {
  type Call,
  calleeName,
  dottedName,
  isCall,
  isFunctionExpression,
  isMember,
  memberKey,
  type Node,
  stringValue,
} from '../../syntax/ast.js';
import type { ComputedPath } from './facts.js';
import { ancestorsOf, descendantsOf, patternOf, resultOf } from './nodes.js';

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
    patternOf(node)?.endsWith('\\.js$') ?? stringValue(node) === '.js';
  // `file.includes('.js')` also lets `.json` through.
  const isLoose = isCall(test) && calleeName(test) === 'includes';
  return isPositive && !isLoose && descendantsOf(test).some(namesEnding);
}

/** With options, `readdirSync` may give objects, or the files of the folders below. */
const listsNames = ({ arguments: [, options] }: Call): boolean =>
  !options || stringValue(options) !== undefined;

/** The expression behind a constant or an `await`. */
function sourceOf(node: Node): Node {
  const value = constantValue(bindingOf(node)) ?? node;
  return value.type === 'AwaitExpression' ? value.argument : value;
}

function endingOfItems(node: Node, depth: number): Ending {
  const list = sourceOf(node);
  if (list.type === 'ArrayExpression')
    return agreed(list.elements.map((item) => endingOf(item ?? undefined, depth + 1)));
  if (!isCall(list) || depth > MAX_DEPTH) return ending('name');
  const name = calleeName(list) ?? '';
  if (/^readdir(Sync)?$/.test(name)) return ending(listsNames(list) ? 'entry' : 'name', { isListed: true });
  if (!isMember(list.callee)) return ending('name');
  const result = resultOf(list.arguments[0]);
  if (name === 'map') return endingOf(result, depth + 1);
  if (!/^(filter|sort|toSorted|reverse|slice)$/.test(name)) return ending('name');
  const inner = endingOfItems(list.callee.object, depth + 1);
  const keepsScripts = name === 'filter' && result !== undefined && demandsScript(result);
  return keepsScripts && inner.isListed ? { ...inner, ending: 'script', suffix: '.js' } : inner;
}

/** The ending that all alternatives have. */
function agreed(endings: readonly Ending[]): Ending {
  const [first] = endings;
  if (first && endings.every((one) => one.ending === first.ending)) return ending(first.ending);
  return ending(
    endings.some((one) => one.ending === 'json' || one.ending === 'unknown') ? 'unknown' : 'name',
  );
}

/** `basename(file, '.js')`, `file.replace('.js', '')` or `file.split('.')[0]`. */
function dropsExtension(node: Node): boolean {
  const call = isMember(node) && memberKey(node) === '0' ? node.object : node;
  if (!isCall(call)) return false;
  const [first, second] = call.arguments;
  const isScript = (part: Node | undefined): boolean =>
    patternOf(part) === '\\.js$' || stringValue(part) === '.js';
  const name = calleeName(call);
  if (call !== node) return name === 'split' && stringValue(first) === '.';
  return name === 'basename'
    ? isScript(second)
    : name === 'replace' && isScript(first) && stringValue(second) === '';
}

const isEnvironment = (node: Node): boolean => dottedName(node) === 'process.env';
const isPlainName = (node: Node): boolean =>
  /^process\.(env\.NODE_ENV|platform|arch)$/.test(dottedName(node));

/** A setting has the form of its default: `process.env.STAGE || 'local'` is a name with no extension. */
function endingOfChoice(first: Node, fallback: Node, depth: number): Ending {
  const isSetting = /^process\.(env|argv)\./.test(dottedName(first));
  return agreed((isSetting ? [fallback] : [first, fallback]).map((one) => endingOf(one, depth + 1)));
}

/** The default in `const { STAGE = 'local' } = process.env`. */
function defaultOfSetting({ declarations: [id], reassigned }: Binding): Node | undefined {
  if (id?.parent.type !== 'AssignmentPattern' || reassigned) return undefined;
  const { parent: declarator } = id.parent.parent.parent;
  return declarator.type === 'VariableDeclarator' && declarator.init && isEnvironment(declarator.init)
    ? id.parent.right
    : undefined;
}

function endingOfVariable(binding: Binding, depth: number): Ending {
  const list = listBehind(binding);
  return list
    ? endingOfItems(list, depth + 1)
    : endingOf(constantValue(binding) ?? defaultOfSetting(binding), depth + 1);
}

function endingOfExpression(node: Node, depth: number): Ending {
  switch (node.type) {
    case 'LogicalExpression':
      return endingOfChoice(node.left, node.right, depth);
    case 'ConditionalExpression':
      return agreed([node.consequent, node.alternate].map((one) => endingOf(one, depth + 1)));
    case 'AssignmentExpression':
      return endingOf(node.operator === '=' ? node.right : undefined, depth + 1);
    case 'MemberExpression':
      return node.computed ? endingOfItems(node.object, depth + 1) : ending('name');
    default: {
      const isTidied = isCall(node) && /^(trim|toLowerCase)$/.test(calleeName(node) ?? '');
      return endingOf(isTidied && isMember(node.callee) ? node.callee.object : lastPart(node), depth + 1);
    }
  }
}

function endingOf(node: Node | undefined, depth: number): Ending {
  if (!node || depth > MAX_DEPTH) return ending('name');
  const text = node.type === 'TemplateLiteral' ? node.quasis.at(-1)?.value.cooked : stringValue(node);
  if (text) return endingOfText(text);
  if (isPlainName(node) || dropsExtension(node)) return ending('stem');
  const binding = bindingOf(node);
  return binding ? endingOfVariable(binding, depth) : endingOfExpression(node, depth);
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
  const value = constantValue(bindingOf(argument)) ?? argument;
  const found = endingOf(argument, 0);
  const isScript = /^(entry|name)$/.test(found.ending) && isGuardedAsScript(argument);
  return {
    ...found,
    ...(isScript ? { ending: 'script', suffix: '.js' } : {}),
    isAbsolute: isAbsolute(argument),
    mayRestart: isCall(value) && calleeName(value) === 'resolve',
    tail: tailOf(argument),
  };
}
