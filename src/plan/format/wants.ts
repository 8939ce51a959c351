// Reads the eligibility, the roles and the readers of a file. Says which format it needs, and whether it may be renamed for that.
import { dirname } from 'node:path';
import { formatLetterOf, isDeclarationFile, isInside, isTypeScript } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import { isFixture, looksLikeTest } from '../../program/roles/conventions.js';
import { outDirOf } from '../../project/tsconfig.js';
import { describedBy, describesKeptMain } from '../eligibility/declarations.js';
import type { Format } from '../plan.js';
import type { PlanState } from '../state.js';
import { isBrowserBuild, outputAround } from './ownership.js';

const MAY_BE_COMMONJS = /\brequire\(|\bmodule\.exports\b|\bexports(\.|\[)/;
/** A larger file that is never rewritten is not parsed only to confirm that. */
const MAX_PARSED_LENGTH = 5000;

export interface Want {
  path: string;
  /** Absent for what a build has yet to write. */
  module?: Module;
  format: Format;
  /**
   * - `soft`: it gets its format if that costs nothing, and is never renamed for it.
   * - `firm`: it is renamed where its folder has the other format, unless it is pinned.
   * - `fixed`: its folder must have that format.
   */
  strength: 'soft' | 'firm' | 'fixed';
}

type Need = Pick<Want, 'format' | 'strength'>;

const commonJs = (strength: Want['strength']): Need => ({ format: 'commonjs', strength });

/** A script that nothing loads and that uses neither syntax works in both formats. */
export const isInert = ({ facts, incoming }: Module): boolean =>
  facts?.commonJs === 'none' && !facts.esSyntax && incoming.length === 0;

/** Whether the next build writes this file, or its folder, in the new format. */
function isRebuilt(state: PlanState, path: string): boolean {
  const { project, graph } = state.program;
  if (outputAround(state, path)?.format === 'commonjs') return false;
  const source = project.sourceOf(path);
  if (source !== undefined && state.endsAsModule(graph.moduleAt(source))) return true;
  const builds = project.tsconfigs.filter((config) => isInside(outDirOf(config) ?? '\0', path));
  return builds.some(({ file }) =>
    state.modules.some(
      (one) => one.compilesImports && state.converts(one) && isInside(dirname(file), one.path),
    ),
  );
}

function isLoadedByNode({ program: { roles } }: PlanState, module: Module): boolean {
  const hasRole = [roles.public, roles.scripts, roles.computed, roles.handedOut].some((role) =>
    role.has(module),
  );
  return hasRole || module.incoming.length > 0;
}

/** Output that only a page loads has no format. */
function isForBrowsers(state: PlanState, module: Module): boolean {
  const output = outputAround(state, module.path);
  const isForPage = state.program.roles.inPages.has(module) && (module.file?.frozen ?? output) !== undefined;
  const isLoaded = module.incoming.length > 0 || state.program.roles.public.has(module);
  return ((isForPage || output?.format === 'script') && !isLoaded) || isBrowserBuild(state, module);
}

function needOfFrozen(state: PlanState, module: Module): Need | undefined {
  const { path, text } = module;
  if (isRebuilt(state, path) || isDeclarationFile(path)) return undefined;
  if (state.eligibility.has(module)) return commonJs('firm');
  if (!MAY_BE_COMMONJS.test(text) || (text.length <= MAX_PARSED_LENGTH && module.facts?.commonJs === 'none'))
    return undefined;
  // No marker can go into another repository, so its files must hold the folder around it.
  return commonJs(module.file?.frozen === 'submodule' ? 'fixed' : 'soft');
}

/** Node may run what our parser rejects. But a broken file that nothing loads is a template or a sample, which keeps its name. */
function needOfUnreadable(state: PlanState, module: Module): Need | undefined {
  const { path, name, unreadable } = module;
  const isCompiled = isTypeScript(path) && !isDeclarationFile(path);
  if (unreadable?.code === 'not-text' && !isCompiled) return undefined;
  if (path.endsWith('x') || isDeclarationFile(path)) return commonJs('soft');
  if (unreadable?.code !== 'parse-error') return commonJs('firm');
  const isRun = isLoadedByNode(state, module) || (looksLikeTest(name) && !isFixture(name));
  if (!isRun) return commonJs('soft');
  return commonJs(state.tools.bundlerOf(module) ? 'fixed' : 'firm');
}

function isStrictAlready({ facts }: Module): boolean {
  if (!facts) return false;
  const { undeclared, reserved, respellings } = facts.strict;
  return facts.keepReasons.length + undeclared.size + reserved.length + respellings.length === 0;
}

/** A page's script that could run under Node too is kept able to, unless that would cost the package its type. */
function isOnlyInPages({ program: { roles } }: PlanState, module: Module): boolean {
  const mayRunInNode =
    module.incoming.length > 0 ||
    roles.public.has(module) ||
    (module.facts?.commonJs !== 'none' && dirname(module.path) !== module.package.folder);
  return roles.inPages.has(module) && !mayRunInNode;
}

/** A bundler takes both syntaxes in one file, and follows its computed requires, only where no `"type"` applies. */
function needsNoType(state: PlanState, module: Module): boolean {
  const isLeftToBundler = (one: Module): boolean =>
    one.facts?.esSyntax === true &&
    (one.facts.commonJs !== 'none' || state.isOnlyBundled(one)) &&
    one.file?.frozen === undefined &&
    state.eligibility.get(one) === 'skipped' &&
    (state.isOnlyBundled(one) || state.tools.bundlerOf(one) !== undefined);
  const loaders = state.program.roles.computed.get(module) ?? [];
  const staysAsItIs = !state.converts(module) || module.facts?.commonJs === 'none';
  return isLeftToBundler(module) || (staysAsItIs && loaders.some(({ from }) => isLeftToBundler(from)));
}

/** A file that only a bundler reads, for sources with no `"type"`, works without one as they do. */
const isBesideBundlerSources = (state: PlanState, module: Module): boolean =>
  state.isOnlyBundled(module) &&
  [...module.incoming, ...(state.program.roles.computed.get(module) ?? [])].some(
    ({ from }) => from.format === 'commonjs' && needsNoType(state, from),
  );

function needOfSkipped(state: PlanState, module: Module): Need | undefined {
  const { facts, path } = module;
  if (isForBrowsers(state, module)) return undefined;
  if (module.file?.frozen) return needOfFrozen(state, module);
  if (state.endsAsModule(module)) return { format: 'module', strength: 'soft' };
  if (isOnlyInPages(state, module) || (isInert(module) && isStrictAlready(module))) return undefined;
  if (!facts) return needOfUnreadable(state, module);
  const hasNoOtherName = (facts.esSyntax && !isTypeScript(path)) || /x$|\.d\.ts$/.test(path);
  return commonJs(hasNoOtherName ? 'soft' : 'firm');
}

/** Declarations that nothing imports, such as `declare module 'x'`, mean the same in both formats. */
const isAmbient = ({ program: { roles } }: PlanState, module: Module): boolean =>
  isDeclarationFile(module.path) &&
  module.facts?.commonJs === 'none' &&
  module.incoming.length === 0 &&
  !roles.mentions.some(({ target }) => target === module);

function needOfModule(state: PlanState, module: Module): Need | undefined {
  const worksAnywhere =
    isInert(module) ||
    isAmbient(state, module) ||
    (state.converts(module) && isBesideBundlerSources(state, module));
  return worksAnywhere ? undefined : { format: 'module', strength: 'firm' };
}

function needOf(state: PlanState, module: Module): Need | undefined {
  const eligibility = state.eligibility.get(module);
  const letter = formatLetterOf(module.path);
  if (letter || describedBy(state, module))
    return letter === 'c' && state.converts(module) ? { format: 'module', strength: 'firm' } : undefined;
  if (module.format === 'commonjs' && describesKeptMain(state, module)) return commonJs('fixed');
  if (module.format === 'commonjs' && eligibility && needsNoType(state, module)) return commonJs('fixed');
  if (eligibility === 'convert' || eligibility === 'module') return needOfModule(state, module);
  if (eligibility === 'kept') return commonJs(module.path.endsWith('x') ? 'soft' : 'firm');
  return module.format === 'module' ? undefined : needOfSkipped(state, module);
}

export function wantOf(state: PlanState, module: Module): Want | undefined {
  const need = needOf(state, module);
  if (!need) return undefined;
  const isAnchor =
    need.format === 'commonjs' && need.strength === 'firm' && state.pinOf(module) !== undefined;
  return { path: module.path, module, format: need.format, strength: isAnchor ? 'fixed' : need.strength };
}
