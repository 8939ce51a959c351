// What users need of the exports of a module, and the shape that those get.
import type { ModuleRequest } from '../../analyze/facts.js';
import type { Module } from '../../graph/module.js';

export interface ExportUsage {
  /** Someone writes to the exports, enumerates them or passes them on. */
  object: boolean;
  reads: Set<string>;
  methods: Set<string>;
  /** Names that are imported in ES syntax, and so must exist. */
  names: Set<string>;
  /** Every name that Node offered before must exist. */
  allNames: boolean;
  withDefault: boolean;
  /** Code that we cannot see loads it. */
  unseen: boolean;
  /** A require of it remains. */
  required: boolean;
}

interface Exposure {
  withDefault: boolean;
  /** Export the default as `'module.exports'` too, so that `require` gives it. */
  alias: boolean;
}

export type ExportPlan =
  | { shape: 'none' }
  /** A declaration file with named exports gains a default that holds these. */
  | { shape: 'declared-default'; names: string[] }
  | ({ shape: 'named' } & Exposure)
  | ({ shape: 'forward'; request: ModuleRequest; star: boolean } & Exposure)
  | {
      shape: 'value';
      alias: boolean;
      /** Members to export by name as well. */ names: string[];
      anonymous: boolean;
    };

export function hasExports({ facts }: Module): boolean {
  return facts !== undefined && (facts.exports.references.length > 0 || facts.exports.single !== undefined);
}

export const NO_EXPORTS: ExportPlan = { shape: 'none' };

export const hasAlias = (plan: ExportPlan): boolean => 'alias' in plan && plan.alias;

export const hasDefault = (plan: ExportPlan): boolean =>
  plan.shape === 'value' || ('withDefault' in plan && plan.withDefault);

/** Changes to the exports that a file has in ES syntax already. */
export interface EsExportsPlan {
  /** Its `'module.exports'` export has no user left. */
  dropsAlias: boolean;
  /** Each `export * from` that must list its names instead. */
  listedStars: Map<ModuleRequest, string[]>;
}

export interface ExportShapes {
  planOf(module: Module): ExportPlan;
  /** The names of a module whose exports are named, and otherwise none. */
  namesOf(module: Module | undefined): ReadonlySet<string> | undefined;
}
