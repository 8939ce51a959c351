// What users need of the exports of a module, and the shape that those get.
import type { ModuleRequest } from '../../analyze/facts.js';
import type { Module } from '../../graph/module.js';

export interface ExportUsage {
  /** The exports must stay one value. */
  object: boolean;
  /** Someone in the project writes to them, mocks them or passes them on. */
  changed: boolean;
  /** Someone enumerates, copies or indexes them. A default beside the names serves that. */
  inspected: boolean;
  reads: Set<string>;
  methods: Set<string>;
  /** Names that are imported in ES syntax, and so must exist. */
  names: Set<string>;
  /** Every name that Node offered before must exist. */
  allNames: boolean;
  /** A tool looks the members up among the named exports, so each key must be one. */
  byName: boolean;
  withDefault: boolean;
  /** Code that we cannot see loads it, and may change its members. */
  unseen: boolean;
  /** A require of it remains, and `reads` has all that it takes. */
  required: boolean;
  /** It is required for its whole value, by code that we cannot see. */
  requiredWhole: boolean;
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
      /** In place of `alias`, each require that stays reads `.default`. */
      readByDefault?: boolean;
      /** Members to export by name as well. */
      names: string[];
      /** Someone reads the value's `name`, so a function must not gain one. */
      anonymous: boolean;
      /** Each `exports.key = value` becomes a declaration, and one literal at the end gathers them. */
      gathers?: boolean;
      /** Those of `names` that never change, so that an import of one gives what a read of the member did. */
      steady?: string[];
    };

export function hasExports({ facts }: Module): boolean {
  return facts !== undefined && (facts.exports.references.length > 0 || facts.exports.single !== undefined);
}

/** Whether the exports are a literal that defines its members itself. A literal of variables is only a list of exports. */
export function isWrittenAsObject(module: Module | undefined): boolean {
  const { literal, entries = [] } = module?.facts?.exports.named ?? {};
  return literal !== undefined && entries.every(({ value }) => !value.constant && !value.request);
}

/** Whether the key has a value on a plain object that lacks it, or on what `require` makes of an ES module. */
export const isInherited = (key: string): boolean => key in Object.prototype || key === '__esModule';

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
