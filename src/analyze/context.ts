import type { Reason } from '../diagnostics/index.js';
import { type Binding, constantValue, type Scopes } from './scope/scope.js';
import { callOf, isCall, isNamed, type Node } from './syntax/ast.js';

/** One parsed file while it is being analysed. */
export interface Context {
  source: string;
  scopes: Scopes;
  keepReasons: Reason[];
}

/** Notes that `node` does something that no ES module can. */
export function keepBecause(context: Context, reason: Reason, node: { start: number }): void {
  context.keepReasons.push({ ...reason, at: node.start });
}

/** The file's `const require = createRequire(import.meta.url)`. */
export function bridgeBinding({ top }: Scopes): Binding | undefined {
  const binding = top.bindings?.get('require');
  const value = constantValue(binding);
  const made = value && isCall(value) && isNamed(value.callee, 'createRequire') && callOf(value.callee);
  const [base] = made ? made.arguments : [];
  return base?.type === 'MemberExpression' && base.object.type === 'MetaProperty' ? binding : undefined;
}

/** A top-level `var exports` declares nothing new: it is the variable that Node passed in. */
export function redeclaredBinding({ top }: Scopes, name: string): Binding | undefined {
  const binding = top.bindings?.get(name);
  return binding?.kind === 'var' ? binding : undefined;
}

/** The identifiers that mean one of the variables that Node gives a CommonJS file. */
export function wrapperReferences(scopes: Scopes, name: string): Node[] {
  const binding =
    name === 'require'
      ? bridgeBinding(scopes)
      : name === 'exports'
        ? redeclaredBinding(scopes, name)
        : undefined;
  return (binding?.references ?? scopes.free.get(name) ?? []).map(({ node }) => node);
}
