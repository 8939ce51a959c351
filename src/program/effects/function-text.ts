// Finds the functions whose source text runs somewhere else, where no import of their file can be seen.
//   new Worker(`(${job})()`, { eval: true });
import type { FunctionSummary, UseStep } from '../../analyze/facts.js';
import type { Module } from '../../graph/module.js';
import { edgeUsedBy, findCallees } from './callees.js';
import { receiversOf } from './handovers.js';

/** The function of another file that the step turns into text, itself or by handing it over. */
function importedAsText(module: Module, step: UseStep): FunctionSummary[] {
  const { handedTo, path, action } = step;
  const callsToString = action === 'call' && path.at(-1) === 'toString';
  if (!callsToString && !step.asText && !handedTo) return [];
  const target = edgeUsedBy(module, step)?.target;
  if (!target?.file) return [];
  const isText =
    !handedTo ||
    step.asText ||
    module.edges.some(({ traits }) => traits.sendsFunctions) ||
    receiversOf(module, handedTo).some(({ argumentsAsText }) => argumentsAsText & (1 << handedTo.index));
  return isText
    ? findCallees(target, callsToString ? path.slice(0, -1) : path).map(({ summary }) => summary)
    : [];
}

/** The callbacks that the step gives to a function of another file that turns them into text. */
function callbacksAsText(module: Module, step: UseStep): FunctionSummary[] {
  const target = step.callbacks && edgeUsedBy(module, step)?.target;
  const isText =
    target?.file &&
    findCallees(target, step.path).some(
      ({ summary }) => summary.argumentsAsText & (step.callbackArguments ?? 0),
    );
  return isText ? (step.callbacks ?? []) : [];
}

export function findFunctionsAsText(modules: readonly Module[]): Set<FunctionSummary> {
  const found = new Set<FunctionSummary>();
  for (const module of modules) {
    const { summaries = [], body } = module.facts ?? {};
    // A pool takes its functions in many ways, so in a file that has one, any function may be sent.
    const hasPool = module.edges.some(({ traits }) => traits.sendsFunctions);
    for (const summary of summaries) {
      if (summary.asText || (hasPool && summary !== body)) found.add(summary);
      for (const step of summary.steps) {
        if (step.kind !== 'use' || typeof step.origin === 'string') continue;
        for (const sent of [...importedAsText(module, step), ...callbacksAsText(module, step)])
          found.add(sent);
      }
    }
  }
  return found;
}
