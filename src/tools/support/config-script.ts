// Reads a config that is JavaScript or TypeScript, in either module syntax: finds what it exports.
import { buildScopes } from '../../analyze/scope/index.js';
import type { Scopes } from '../../analyze/scope/scope.js';
import {
  assignmentTo,
  calleeName,
  chainOn,
  eachChild,
  isCall,
  nameOf,
  type Node,
} from '../../analyze/syntax/ast.js';
import { parse, ParseFailure } from '../../analyze/syntax/parse.js';
import { rangeOf } from '../../base/range.js';
import { Evaluator, keysOf } from './config-expressions.js';
import { emptyObject, unknownAt } from './config-operations.js';
import type { ConfigValue } from './config-value.js';

/** Each name that a statement exports, with the node that gives its value. */
function exportsOf(statement: Node): [string | undefined, Node][] {
  if (statement.type === 'ExportDefaultDeclaration') return [['default', statement.declaration]];
  if (statement.type === 'TSExportAssignment') return [['default', statement.expression]];
  if (statement.type !== 'ExportNamedDeclaration') return [];
  if (statement.declaration?.type === 'VariableDeclaration')
    return statement.declaration.declarations.map(({ id, init }) => [nameOf(id), init ?? id]);
  return statement.specifiers.map((specifier) => [
    nameOf(specifier.exported),
    specifier.type === 'ExportSpecifier' ? specifier.local : specifier,
  ]);
}

function esConfig({ program }: Scopes, evaluator: Evaluator): ConfigValue | undefined {
  for (const statement of program.body) {
    // export { default } from 'shared-config';
    const specifier = statement.type === 'ExportNamedDeclaration' ? statement.source?.value : undefined;
    if (specifier !== undefined && exportsOf(statement).some(([name]) => name === 'default'))
      return unknownAt(statement, { from: { specifier, members: [] } });
  }
  const exported = new Map(program.body.flatMap(exportsOf));
  const whole = exported.get('default') ?? exported.get('module.exports');
  if (whole) return evaluator.configOf(whole);
  if (exported.size === 0) return undefined;
  const object = emptyObject(program);
  for (const [name = '', node] of exported)
    object.entries.set(name, { value: evaluator.valueOf(node), key: rangeOf(node), written: rangeOf(node) });
  return object;
}

function commonJsConfig({ program, free }: Scopes, evaluator: Evaluator): ConfigValue | undefined {
  const writes = ['module', 'exports']
    .flatMap((name) =>
      (free.get(name) ?? []).flatMap(({ node }) => {
        const assignment = assignmentTo(chainOn(node));
        const [first, ...keys] = [...(name === 'exports' ? [name] : []), ...keysOf(chainOn(node))];
        const rebindsExports = assignment?.left === node;
        return assignment && first === 'exports' && !rebindsExports ? { assignment, keys } : [];
      }),
    )
    .sort((a, b) => a.assignment.start - b.assignment.start);
  if (writes.length === 0) return undefined;
  const wholes = writes
    .filter(({ keys }) => keys.length === 0)
    .map(({ assignment }) => evaluator.configOf(assignment.right));
  if (wholes.length > 1) return unknownAt(program, { alternatives: wholes });
  const config = wholes[0] ?? emptyObject(program);
  for (const { assignment, keys } of writes) evaluator.assign(config, keys, assignment);
  return config;
}

function evaluate<Result>(
  text: string,
  file: string,
  read: (scopes: Scopes, evaluator: Evaluator) => Result,
): Result | undefined {
  try {
    const scopes = buildScopes(parse(text, file).program, text, true);
    return read(scopes, new Evaluator(file, scopes));
  } catch (error) {
    if (error instanceof ParseFailure || error instanceof RangeError) return undefined;
    throw error;
  }
}

export const readScriptConfig = (text: string, file: string): ConfigValue | undefined =>
  evaluate(
    text,
    file,
    (scopes, evaluator) => esConfig(scopes, evaluator) ?? commonJsConfig(scopes, evaluator),
  );

/** The first argument of each call to a function of that name: the options of `esbuild.build({ … })`. */
export function readCallOptions(text: string, file: string, callee: RegExp): ConfigValue[] {
  const options: ConfigValue[] = [];
  evaluate(text, file, ({ program }, evaluator) => {
    const visit = (node: Node): void => {
      const [first] =
        (isCall(node) || node.type === 'NewExpression') && callee.test(calleeName(node) ?? '')
          ? node.arguments
          : [];
      if (first) options.push(evaluator.valueOf(first));
      eachChild(node, visit);
    };
    visit(program);
  });
  return options;
}
