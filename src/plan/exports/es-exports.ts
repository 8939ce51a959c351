// Reads who requires a file that has ES exports already, and what it re-exports. Decides the changes to those exports.
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';
import { dropsAlias } from './access.js';
import type { EsExportsPlan, ExportShapes } from './export-plan.js';

export function planEsExports(state: PlanState, shapes: ExportShapes, module: Module): EsExportsPlan {
  void shapes;
  return { dropsAlias: dropsAlias(state, module), listedStars: new Map() };
}
