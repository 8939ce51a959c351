// Reads a config that is JavaScript or TypeScript, in either module syntax: finds what it exports.
import type { Scopes } from '../../analyze/scope/scope.js';
import { buildScopes } from '../../analyze/scope/index.js';
import { assignmentTo, chainOn, nameOf, type Node } from '../../analyze/syntax/ast.js';
import { parse, ParseFailure } from '../../analyze/syntax/parse.js';
import { rangeOf } from '../../base/range.js';
import { emptyObject, Evaluator, keysOf, unknownAt } from './config-expressions.js';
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

export function readScriptConfig(text: string, file: string): ConfigValue | undefined {
  try {
    const scopes = buildScopes(parse(text, file).program, text, true);
    const evaluator = new Evaluator(file, scopes);
    return esConfig(scopes, evaluator) ?? commonJsConfig(scopes, evaluator);
  } catch (error) {
    if (error instanceof ParseFailure || error instanceof RangeError) return undefined;
    throw error;
  }
}
