// Reads: the packages that the project requires, and its calls of their functions.
// Decides: which files stay CommonJS, since a package takes their path from the call stack, where an ES module has a URL.
// Warns of a package that looks at the main module and has a fallback.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { type Call, calleeName, isCall, type Node, stringValue } from '../../analyze/syntax/ast.js';
import { groupBy, reachable } from '../../base/collections.js';
import { namePattern } from '../../base/identifiers.js';
import { reason } from '../../diagnostics/index.js';
import type { Edge, Module } from '../../graph/module.js';
import { type StackUse, WHOLE } from '../../program/packages/stack-readers.js';
import { findNodes, treeOf } from '../../program/packages/trees.js';
import type { PlanState } from '../state.js';
import { usesOf } from './usage.js';

/** `commandDir('commands')`, where a file or folder of that name lies beside the caller. */
function namesNeighbour({ arguments: [first] }: Call, { path }: Module): boolean {
  const name = stringValue(first);
  if (!name || isAbsolute(name)) return false;
  return ['', '.js', '.json'].some((ending) => existsSync(resolve(dirname(path), name + ending)));
}

/** `resolve.sync(name, { basedir })` says where to start, so the package need not ask. */
const givesOwnPath = ({ arguments: args }: Call): boolean =>
  args.some((argument) => findNodes(argument, isOwnPath).length > 0);

const isOwnPath = (node: Node): boolean =>
  node.type === 'Identifier' && /^(__dirname|__filename|basedir|cwd)$/.test(node.name);

/** The calls of the function, on the value that the edge loads. */
const directCalls = (edge: Edge, { name }: StackUse): Call[] =>
  usesOf(edge)
    .filter(({ action, path }) => action === 'call' && (path.at(-1) ?? WHOLE) === name)
    .flatMap(({ site }) => (isCall(site) ? site : []));

/** The calls of any method of that name: a builder that is handed the package's object does not require it. */
function methodCalls(module: Module, { name }: StackUse): Call[] {
  const tree =
    name !== WHOLE && module.says(new RegExp(`\\.${namePattern(name)}\\(`)) ? treeOf(module) : undefined;
  return tree
    ? findNodes(tree.program, (node) => isCall(node) && calleeName(node) === name).filter(isCall)
    : [];
}

function keepStackCallers(state: PlanState, use: StackUse, users: readonly Edge[]): void {
  const why = reason('packageReadsStack', { specifier: users[0]?.request.specifier ?? '', name: use.name });
  const keep = (module: Module, call: Call | undefined): unknown =>
    call && state.keep(module, { ...why, at: call.start });
  for (const edge of users) {
    const depends = (call: Call): boolean =>
      (use.asPath && !givesOwnPath(call)) || namesNeighbour(call, edge.from);
    keep(edge.from, directCalls(edge, use).find(depends));
  }
  for (const module of state.converting())
    keep(
      module,
      methodCalls(module, use).find((call) => namesNeighbour(call, module)),
    );
}

/** A package that can do without `require.main` may still do something else then, such as look in the working folder. */
function warnOfFallback(state: PlanState, users: readonly Edge[]): void {
  const { roles } = state.program;
  const importers = reachable(
    users.map(({ from }) => from),
    ({ incoming }) => incoming.map(({ from }) => from),
  );
  const starter = [...importers].find((module) => state.converts(module) && roles.scripts.has(module));
  const at = users.find(({ from }) => from === starter)?.request.start;
  if (starter)
    state.note(starter, {
      ...reason('packageFallsBack', { specifier: users[0]?.request.specifier ?? '' }),
      at,
    });
}

export function keepCallers(state: PlanState): void {
  const { callers } = state.program.packages;
  const isRequired = ({ from, request, target }: Edge): boolean =>
    target?.format === 'commonjs' && !target.file && (request.via === 'require' || from.compilesImports);
  const edges = state.modules.flatMap((module) =>
    state.tools.bundlerOf(module) ? [] : module.edges.filter(isRequired),
  );
  for (const [entry, users] of groupBy(edges, ({ target }) => target?.path ?? '')) {
    for (const use of callers.stackUsesOf(entry)) keepStackCallers(state, use, users);
    if (callers.mainUse(entry) === 'differs') warnOfFallback(state, users);
  }
}
