// A call into a package whose result is kept is taken to only build a value. Finds the evidence that it also leaves something there:
//   const User = mongoose.model('User', schema);   // and later, in another file: mongoose.model('User')
import type { Module } from '../../graph/module.js';
import { findCallees } from './callees.js';
import type { KeptCall } from './effects.js';

const MAX_CHARACTERS = 1_000_000;
/** Methods whose name says that they change the package. */
const SETS_UP = /^(init|config|setup|register|connect$|use$|set([A-Z]|$)|add[A-Z]|plugin$)/;

const changesOwnVariables = ({ facts }: Module): boolean =>
  (facts?.summaries ?? []).some(
    (summary) =>
      summary !== facts?.body &&
      summary.steps.some((step) => step.kind === 'mutate' && step.target !== 'this'),
  );

/** Whether the method is seen to store something in its package. */
function storesArgument({ target, step }: KeptCall): boolean {
  // What a file of the project exports under a name that no function has may be any of its functions.
  if (target?.file) return step.action === 'call' && changesOwnVariables(target);
  const isMethod = step.action === 'call' && step.path.length > 0;
  if (!isMethod || !target || target.text.length > MAX_CHARACTERS) return false;
  return findCallees(target, step.path, { intoPackage: true }).some(({ summary }) =>
    summary.steps.some((one) => one.kind === 'mutate' && one.target !== 'this'),
  );
}

/** Whether a module that uses the same package as it loads may notice the call. `mentions` tells whether it has a name. */
export function mayRegisterFor(call: KeptCall, mentions: (name: string) => boolean): boolean {
  const { path, text, argumentCount = 0 } = call.step;
  // What `model('User', …)` defines is found by that name, or listed through `models` or `modelNames()`.
  const method = path.at(-1) ?? '';
  const definesName =
    text !== undefined && argumentCount > 1 && [text, `${method}s`, `${method}Names`].some(mentions);
  return definesName || SETS_UP.test(method) || storesArgument(call);
}
