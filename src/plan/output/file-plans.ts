// Reads the decisions on the graph. Makes the plan of each file, which is all that a transform sees.
import type { Facts } from '../../analyze/facts.js';
import type { Module } from '../../graph/module.js';
import { planEsExports } from '../exports/es-exports.js';
import { titleOf } from '../exports/names.js';
import { isInert } from '../format/module-format.js';
import { planDocTypes } from '../packages/doc-types.js';
import type { FilePlan } from '../plan.js';
import type { OutputContext } from './context.js';
import { planMainCheck } from './main-check.js';
import { planRequest } from './request-plans.js';
import { SharedGlobals } from './shared-globals.js';
import { Styles } from './style.js';

function planRequests(context: OutputContext, module: Module): FilePlan['requests'] {
  const { state, shapes } = context;
  const converts = state.converts(module);
  const reexports = converts ? shapes.reexportsOf(module) : [];
  const loaded = converts ? state.program.loadEffects.total(module).requests : [];
  const ranks = new Map(
    loaded.filter(({ request }) => request.timing === 'eager').map((edge, index) => [edge, index]),
  );
  return new Map(
    module.edges.map((edge, index) => [
      edge.request,
      planRequest(context, edge, reexports, ranks.get(edge) ?? ranks.size + index),
    ]),
  );
}

function planFile(
  context: OutputContext,
  globals: SharedGlobals,
  styles: Styles,
  module: Module,
  facts: Facts,
): FilePlan {
  const { state, shapes, renames } = context;
  const finalPath = ({ path }: Module): string => renames.get(path)?.to ?? path;
  const callers = facts.strict.exportedThis.size > 0 ? module.incoming : [];
  return {
    path: module.path,
    source: module.text,
    facts,
    converts: state.converts(module),
    title: titleOf(module),

    inert: isInert(module),
    target: state.targetOf(module),
    hasImportMetaFields: state.hasImportMetaFields(module),
    requests: planRequests(context, module),
    exports: shapes.planOf(module),
    esExports: planEsExports(state, shapes, module),
    docTypes: planDocTypes(context, module),
    style: styles.of(module),
    mainCheck: planMainCheck(context, module),
    setUp: state.setUps.get(module),
    sharedGlobals: globals.of(module),
    plainlyCalled: new Set(callers.flatMap(({ request }) => [...request.usage.plainCalls])),
    mocks: state.tools.mockPlans(module, shapes, finalPath),
    stubbing: state.tools.stubbingPlan(module, shapes, finalPath),
  };
}

export function planFiles(context: OutputContext): FilePlan[] {
  const globals = new SharedGlobals(context.state);
  const styles = new Styles(context.state);
  return context.state.modules.flatMap((module) =>
    module.facts && !module.file?.frozen ? planFile(context, globals, styles, module, module.facts) : [],
  );
}
