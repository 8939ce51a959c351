// Reads the eligibility of scripts. Gives a declaration file the format of the script that it describes.
import { isDeclarationFile } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';

/** The script that a declaration file describes. */
export const describedBy = ({ program }: PlanState, { path }: Module): Module | undefined =>
  isDeclarationFile(path) ? program.graph.scriptAt(path.replace(/\.d\.([cm]?)ts$/, '.$1js')) : undefined;

/** A declaration file has the format of its script. */
export function followScripts(state: PlanState): void {
  for (const module of state.converting()) {
    const script = describedBy(state, module);
    if (script && !state.endsAsModule(script)) state.skip(module);
  }
}
