// Decides whether the statements that must run before some requires can move to a module of their own:
//
//     process.env.TZ = 'UTC';                    import './setup-env.js';
//     const clock = require('./clock');    →     import clock from './clock.js';
import { basename, dirname, join, resolve } from 'node:path';
import type { Facts } from '../../../analyze/facts.js';
import type { TopStatement } from '../../../analyze/imports/surroundings/facts.js';
import { isGlobalEverywhere } from '../../../analyze/strict/globals.js';
import { reachable } from '../../../base/collections.js';
import { isTypeScript } from '../../../base/paths.js';
import { contains, type Range, rangeOf } from '../../../base/range.js';
import { reason } from '../../../diagnostics/index.js';
import type { Edge, Module } from '../../../graph/module.js';
import { conflicts, type Effect } from '../../../program/effects/effects.js';
import type { Renames } from '../../plan.js';
import type { PlanState } from '../../state.js';
import { isForEffect } from '../hoisting-loads.js';
import { endsAsImport, loadedBy, surroundingsOf } from './context.js';
import type { SetUp } from './lift.js';

/** What a person would call set-up. Nobody makes a module of a line that prints. */
const IS_SET_UP = /^(env|global|prototype|cwd|process|members)/;
const TEST_PATH = /(^|\/)(tests?|__tests__|specs?|e2e)\/|(^|[/._-])(test|spec)([._-]|$)/;

const isWithin = (ranges: readonly Range[], { start }: { start: number }): boolean =>
  ranges.some((range) => contains(range, start));

/** Whether a file beside this one could be taken for a test, a plugin or a migration. */
function isInLoadedFolder(state: PlanState, module: Module): boolean {
  const { roles } = state.program;
  return (
    TEST_PATH.test(module.name) ||
    roles.computed.has(module) ||
    roles.handedOut.has(module) ||
    roles.listedFolders.has(dirname(module.path)) ||
    module.edges.some((edge) =>
      roles.candidatesOf(edge).some(({ path }) => dirname(path) === dirname(module.path)),
    ) ||
    state.tools.loadersOf(module).some(({ ofConfigs, startedThrough }) => !ofConfigs && !startedThrough)
  );
}

function freePath(state: PlanState, module: Module, effects: readonly Effect[]): string | undefined {
  const { project } = state.program;
  const stem = basename(module.path).replace(/^\.|\.[cm]?jsx?$/g, '');
  const isEnvironment = effects.every(
    ({ scope, write }) => !write || !IS_SET_UP.test(scope) || scope === 'env',
  );
  const taken = new Set([...state.setUps].flatMap(([other, { path }]) => (other === module ? [] : path)));
  const isFree = (path: string): boolean =>
    !taken.has(`${path}.js`) &&
    !project.tree.isIgnored(`${path}.js`) &&
    !state.tools.picksUp(`${path}.js`) &&
    ['', '.mjs', '.cjs'].every(
      (ending) => project.resolver.resolve(path + ending, module.path, 'require').kind === 'missing',
    );
  const path = [isEnvironment ? 'setup-env' : 'setup', `${stem}-setup`]
    .map((name) => join(dirname(module.path), name))
    .find(isFree);
  return path && `${path}.js`;
}

class SetUpSearch {
  private readonly state: PlanState;
  private readonly module: Module;
  private readonly facts: Facts;
  private readonly statements: readonly TopStatement[];
  /** The statements that become import declarations, and nothing else. */
  private readonly imports: ReadonlySet<TopStatement>;
  /** Where the statement of the first require that needs the set-up begins. */
  private readonly limit: number;

  constructor(state: PlanState, module: Module, facts: Facts, waiting: readonly Edge[]) {
    this.state = state;
    this.module = module;
    this.facts = facts;
    this.statements = surroundingsOf(module).statements();
    this.imports = new Set(this.statements.filter((statement) => this.isImport(statement)));
    const first = Math.min(...waiting.map(({ request }) => request.start));
    this.limit = this.statements.find((statement) => contains(statement, first))?.start ?? 0;
  }

  find(): SetUp | undefined {
    const moved = this.statementsToMove();
    const effects = this.effectsIn(moved);
    const isSetUp = effects.some(({ scope, write }) => write && IS_SET_UP.test(scope));
    if (!isSetUp || !moved.every((one) => this.canMove(one)) || this.overtakes(moved, effects))
      return undefined;

    const usedInSetUp = new Set(moved.flatMap(({ uses }) => uses));
    const usedInFile = new Set(this.statements.flatMap((one) => (moved.includes(one) ? [] : one.uses)));
    const copied = [...this.imports].filter(({ declares }) => declares.some((name) => usedInSetUp.has(name)));
    const declared = copied.flatMap(({ declares }) => declares);
    const unusedInSetUp = new Set(declared.filter((name) => !usedInSetUp.has(name)));
    const unusedInFile = new Set(declared.filter((name) => usedInSetUp.has(name) && !usedInFile.has(name)));
    const edges = this.edgesIn([...copied, ...moved]);
    const canDivide = edges.every((edge) => canDrop(edge, unusedInFile) && canDrop(edge, unusedInSetUp));
    const path = freePath(this.state, this.module, effects);
    const anchor = this.anchorOf(moved);
    if (!canDivide || !path || !anchor || copied.some(({ start }) => start >= this.limit)) return undefined;
    if (loadedBy(this.state, edges).has(this.module)) return undefined;
    return {
      path,
      moved: moved.map(rangeOf),
      anchor: rangeOf(anchor),
      copied: copied.map(rangeOf),
      unusedInFile,
      unusedInSetUp,
    };
  }

  private edgesIn(ranges: readonly Range[]): Edge[] {
    return this.module.edges.filter(({ request }) => isWithin(ranges, request));
  }

  private effectsIn(ranges: readonly Range[]): Effect[] {
    const moments = this.state.program.loadEffects.timeline(this.module);
    return moments.flatMap(({ step, effects }) => (isWithin(ranges, step) ? effects : []));
  }

  private isImport(statement: Range): boolean {
    const edges = this.edgesIn([statement]);
    const isWhole = (edge: Edge): boolean => {
      const { declarator, bare, member } = edge.request.require ?? {};
      const own = isForEffect(this.state, edge) ? (bare ?? member?.statement) : declarator?.declaration;
      return (
        own?.start === statement.start && edges.length === (declarator?.declaration.declarators.length ?? 1)
      );
    };
    return edges.length > 0 && edges.every((edge) => isWhole(edge) && endsAsImport(this.state, edge));
  }

  /** Those above the require that change something, with all that they share a variable with. */
  private statementsToMove(): TopStatement[] {
    const others = this.statements.filter((one) => !this.imports.has(one));
    const shares = (a: TopStatement, b: TopStatement): boolean =>
      a.declares.some((name) => b.uses.includes(name) || b.declares.includes(name));
    const moved = reachable(
      others.filter((one) => one.end <= this.limit && this.effectsIn([one]).some(({ write }) => write)),
      (one) => others.filter((other) => shares(one, other) || shares(other, one)),
    );
    return others.filter((one) => moved.has(one));
  }

  /** The new file gets no edits but those for its requires and `__dirname`. */
  private canMove(statement: TopStatement): boolean {
    const { strict, pathStrings } = this.facts;
    const namesScript = ({ path }: { path: string }): boolean =>
      /\.[cm]?[jt]sx?$/.test(path) ||
      (!/(^|\/)\.{0,2}$/.test(path) &&
        this.state.program.roles.scriptFor(resolve(dirname(this.module.path), path)) !== undefined);
    const undeclared = [...strict.undeclared].flatMap(([name, uses]) =>
      isGlobalEverywhere(name) ? [] : uses,
    );
    const edited = [
      ...strict.respellings,
      ...strict.overridden,
      ...[...strict.reserved, ...undeclared].flatMap(({ sites }) => sites),
      ...pathStrings.filter(namesScript),
    ];
    return (
      statement.end <= this.limit &&
      !statement.isBoundToFile &&
      !edited.some((one) => isWithin([statement], one)) &&
      this.edgesIn([statement]).every((edge) => endsAsImport(this.state, edge))
    );
  }

  /** Whether a statement that stays, and so runs after the set-up, must see what was there before it. */
  private overtakes(moved: readonly TopStatement[], effects: readonly Effect[]): boolean {
    const end = moved.at(-1)?.start ?? 0;
    const staying = this.statements.filter(
      (one) => one.start < end && !moved.includes(one) && !this.imports.has(one),
    );
    return this.effectsIn(staying).some((earlier) => effects.some((effect) => conflicts(earlier, effect)));
  }

  /** The first of the moved statements that no import follows before the last. */
  private anchorOf(moved: readonly TopStatement[]): TopStatement | undefined {
    const end = moved.at(-1)?.start ?? 0;
    const lastImport = [...this.imports].findLast(({ start }) => start < end);
    return moved.find(({ start }) => start > (lastImport?.start ?? -1));
  }
}

/** Only a core module is sure to offer each name of a pattern, so that some of them can be left out. */
function canDrop({ request, resolution }: Edge, unused: ReadonlySet<string>): boolean {
  const names = request.require?.declarator?.names ?? [];
  const dropped = names.filter(({ local }) => unused.has(local));
  return dropped.length === 0 || dropped.length === names.length || resolution.kind === 'core';
}

/** `waiting` are the requires that would jump over the set-up. */
export function findSetUp(state: PlanState, module: Module, waiting: readonly Edge[]): SetUp | undefined {
  const { facts } = module;
  if (
    !facts ||
    facts.esSyntax ||
    facts.guards.length > 0 ||
    isTypeScript(module.path) ||
    !module.file?.selected
  )
    return undefined;
  // What is converted as a lone text has no folder to put a file into.
  if (state.program.project.lone !== undefined || isInLoadedFolder(state, module)) return undefined;
  const isInBody = ({ request }: Edge): boolean =>
    facts.body.steps.some((step) => step.kind === 'load' && step.request === request);
  return waiting.every(isInBody) ? new SetUpSearch(state, module, facts, waiting).find() : undefined;
}

/** Gives each set-up module its last name, and reports it. A file that is a module by its extension alone needs one that is too. */
export function nameSetUps(state: PlanState, renames: Renames): void {
  for (const [module, setUp] of state.setUps) {
    if (renames.get(module.path)?.to.endsWith('.mjs')) setUp.path = setUp.path.replace(/\.js$/, '.mjs');
    state.note(module, { ...reason('setUpMoved', { file: basename(setUp.path) }), at: setUp.anchor.start });
  }
}
