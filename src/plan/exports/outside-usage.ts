// Reads who loads a module other than by its name: consumers, tools and computed paths. Adds what they need from its exports.
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';
import { type ExportUsage, hasExports } from './export-plan.js';

const isSeenLoaded = ({ incoming, name }: Module): boolean =>
  incoming.some(({ request }) => request.via !== 'resolve' && request.via !== 'type') ||
  name.includes('__mocks__/');

function addTools(usage: ExportUsage, state: PlanState, module: Module): void {
  const { roles } = state.program;
  const loaders = state.tools.loadersOf(module);
  if (isSeenLoaded(module) && !roles.handedOut.has(module) && loaders.length === 0) return;
  usage.withDefault = true;
  usage.unseen ||= loaders.length === 0 || loaders.some(({ how }) => how === 'require');
  // What a tool loads is one value to it, where the file gives it as one.
  const isLiteral = module.facts?.exports.named?.literal !== undefined;
  usage.object ||= isLiteral && !roles.public.has(module) && !roles.scripts.has(module);
}

export function addOutsideUsage(usage: ExportUsage, state: PlanState, module: Module): void {
  const { roles } = state.program;
  const computed = roles.computed.get(module) ?? [];
  if (roles.public.has(module) && (hasExports(module) || !roles.scripts.has(module)))
    usage.allNames = usage.unseen = usage.withDefault = true;
  usage.allNames ||= computed.some(({ request }) => request.via === 'dynamic-import');
  if (!hasExports(module)) return;
  if (computed.length > 0) usage.object = usage.unseen = usage.withDefault = true;
  addTools(usage, state, module);
}
