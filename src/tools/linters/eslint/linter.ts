// What ESLint and the linters that are built on it have in common, as readers.
import { dirname } from 'node:path';
import { getOrCreate } from '../../../base/collections.js';
import { isInside, isTypeScript } from '../../../base/paths.js';
import type { Finding } from '../../../diagnostics/index.js';
import type { Module } from '../../../graph/module.js';
import type { Package, Packages } from '../../../project/packages.js';
import type { Feature, Reader } from '../../reader.js';
import type { PlanView } from '../../tool.js';
import { Snapshot } from '../snapshot.js';
import { ALL_SYNTAX, YEAR_OF } from '../written.js';
import { targetsNodeBefore } from './demands.js';
import { type Effective, settingsUnder } from './effective.js';
import type { Linting } from './layers.js';
import { type Engine, type Parser, parserOf } from './parsers.js';
import { styleUnder } from './style.js';

export interface Linter {
  /** It lints what lies below the folder of this package. */
  top: Package;
  engineOf(user: Package): Engine;
  read(snapshot: Snapshot): Linting;
  /** It has no config in which rules or the `ecmaVersion` could be set. */
  isFixed?: boolean;
  /** It lints a `.cjs` file only if an override names it. */
  findsByOverride?: boolean;
  /** Its `ecmaVersion` is to be raised for imports of JSON, since a require would have to stay otherwise. */
  allowsAttributes?: boolean;
}

/** The ESLint that the linter `name` has installed, or else the one that its version is known to bring. */
export function engineWithin(
  name: string,
  version: string | undefined,
  known: string,
  packages: Packages,
  user: Package,
): Engine {
  const home = packages.installed(name, user.folder)?.folder;
  const installed = home && packages.installed('eslint', home)?.manifest.version;
  return { name: `${name} ${version ?? ''}`.trim(), package: name, version: installed || known };
}

/** A file as the linter takes it before the run. */
export interface Linted {
  module: Module;
  before: Effective;
  parser: Parser;
}

export function lintedFiles(linter: Linter, { modules, program: { project } }: PlanView): Linted[] {
  const linting = linter.read(new Snapshot(project));
  const settingsOf = settingsUnder(linting);
  const parsers = new Map<Effective, Map<Package, Parser>>();
  const parserFor = (effective: Effective, user: Package): Parser => {
    const parser = parserOf(effective, linter.engineOf(user), project.packages, user);
    const isCapped = linter.isFixed && parser.newestYear !== undefined;
    const tooNew = ALL_SYNTAX.filter((syntax) => isCapped && YEAR_OF[syntax] > effective.year);
    return { ...parser, lacks: [...new Set([...parser.lacks, ...tooNew])] };
  };
  return modules.flatMap((module) => {
    const { path, package: user } = module;
    if (!isInside(linter.top.folder, dirname(path)) || linting.ignores(path)) return [];
    const before = settingsOf(path);
    const parser = getOrCreate(
      getOrCreate(parsers, before, () => new Map()),
      user,
      () => parserFor(before, user),
    );
    return isTypeScript(path) && !parser.readsTypes ? [] : { module, before, parser };
  });
}

/** The parser reads an import of JSON, and the config does not allow it. Another form is better than a change of the config. */
const forbidsAttributes = ({ before, parser }: Linted): boolean =>
  parser.newestYear !== undefined &&
  (before.year < YEAR_OF['import-attributes'] || before.isUncertain('ecmaVersion'));

/** What the parser reads and a rule rejects. */
function ruledOut({ before, module }: Linted): Feature[] {
  const builtIns = before.rule('n/no-unsupported-features/node-builtins');
  // The plugin takes `import.meta.dirname` for experimental before this version.
  const lacksFields =
    builtIns?.name.startsWith('n/') && targetsNodeBefore('22.16', builtIns, before, module.package.manifest);
  return [
    ...(lacksFields ? (['import-meta-fields'] as const) : []),
    ...(before.rule('n/no-top-level-await') ? (['top-level-await'] as const) : []),
  ];
}

/** One reader for each set of files that have the same settings. */
export function readersOf(linter: Linter, plan: PlanView): Reader[] {
  const groups = new Map<Parser, { first: Linted; modules: Set<Module> }>();
  for (const linted of lintedFiles(linter, plan))
    getOrCreate(groups, linted.parser, () => ({ first: linted, modules: new Set<Module>() })).modules.add(
      linted.module,
    );
  return [...groups].flatMap(([{ lacks, upgrade }, { first, modules }]): Reader[] => {
    const reads = (module: Module): boolean => modules.has(module);
    return [
      { how: 'parse', reads, lacks, upgrade, style: styleUnder(first.before) },
      { how: 'parse', reads, lacks: ruledOut(first) },
      {
        how: 'parse',
        reads: (module) =>
          reads(module) && !(linter.allowsAttributes && !first.before.isUncertain('ecmaVersion')),
        lacks: forbidsAttributes(first) ? ['import-attributes'] : [],
      },
    ];
  });
}

/** A change of the config is better than a bridge. Returns whether the readers take more now. */
export function yieldToBridges(linter: Linter, tool: string, { bridges }: PlanView): boolean {
  const isOwedToConfig = (finding: Finding): boolean =>
    finding.tool === tool && finding.code === 'json-require' && !finding.upgrade;
  if (linter.allowsAttributes || ![...bridges.values()].some(isOwedToConfig)) return false;
  return (linter.allowsAttributes = true);
}
