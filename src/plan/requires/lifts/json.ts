// Reads the requires of JSON files, and the limits of each file's readers. Decides which are read as text:
//
//     const { version } = JSON.parse(readFileSync(new URL('./package.json', import.meta.url), 'utf8'));
//
// Each such read makes an object of its own, where all requires of a file shared one.
import { basename } from 'node:path';
import { ANY_KEY, type UseStep } from '../../../analyze/facts.js';
import { groupBy } from '../../../base/collections.js';
import { isRelative, isTypeScript } from '../../../base/paths.js';
import { type Reason, reason } from '../../../diagnostics/index.js';
import { isJson } from '../../../graph/edge.js';
import type { Edge, Module } from '../../../graph/module.js';
import { parseJson, readText } from '../../../project/disk.js';
import { labelOf, owedTo } from '../../eligibility/readers.js';
import type { PlanState } from '../../state.js';
import { computedPathOf, findMatches } from './computed-paths.js';
import { hasUnknownUser, surroundingsOf, takesBareJson, usersOf } from './context.js';
import type { Lift } from './lift.js';
import { hasImportMetaResolve } from './resolve.js';

const CHANGES_ARRAY = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function valuesAt(value: unknown, [key, ...rest]: readonly string[]): unknown[] {
  if (key === undefined || !isObject(value)) return [value];
  return (key === ANY_KEY ? Object.values(value) : [value[key]]).flatMap((inner) => valuesAt(inner, rest));
}

/** Whether the use may change the data, or hands a part of it to code that is not followed. */
function mayChange({ action, path }: UseStep, data: unknown): boolean {
  if (action === 'write') return true;
  if (action === 'probe' || action === 'copy') return false;
  if (action !== 'call') return valuesAt(data, path).some(isObject);
  const isSafeCall = (receiver: unknown): boolean =>
    !isObject(receiver) ||
    (!CHANGES_ARRAY.test(path.at(-1) ?? '') && !Object.values(receiver).some(isObject));
  return !valuesAt(data, path.slice(0, -1)).every(isSafeCall);
}

function isOnlyRead({ from, request }: Edge, file: string): boolean {
  const { facts } = from;
  if (!facts || request.via === 'dynamic-import' || request.import?.reexport) return false;
  const steps = facts.summaries
    .flatMap((summary) => summary.steps)
    .flatMap((step) => (step.kind === 'use' && step.origin === request && !step.resultOf ? step : []));
  // A manifest is handed around for its name and version.
  if (basename(file) === 'package.json') return steps.every(({ action }) => action !== 'write');
  const data = parseJson(readText(file));
  const stored = [...facts.forwards.values()].flat().filter((one) => one.request === request);
  return (
    !steps.some((step) => mayChange(step, data)) &&
    !stored.some(({ path }) => valuesAt(data, path).some(isObject))
  );
}

export class JsonFiles {
  private readonly state: PlanState;
  private byFile?: Map<string | undefined, Edge[]>;
  private mocksFiles?: boolean;

  constructor(state: PlanState) {
    this.state = state;
  }

  /** Gives another form to each JSON require whose import a reader of the file could not take. */
  avoidAttributes(): void {
    const { state } = this;
    for (const edge of state.modules.flatMap(({ edges }) => edges.filter(isJson))) {
      if (!state.isOpen(edge) || state.bridges.has(edge)) continue;
      const limit = state.limitOn(edge.from, 'import-attributes');
      if (!limit || takesBareJson(state, edge.from)) continue;
      const because = this.reasonNotToRead(
        edge,
        edge.resolution.kind === 'file' ? [edge.resolution.path] : [],
      );
      const why = reason('noAttributes', { specifier: edge.request.specifier, tool: labelOf(limit) });
      if (because) state.bridge(edge, owedTo(limit, { ...why, because }));
      else
        state.lifts.set(edge, {
          kind: 'read-json',
          atTop: edge.request.timing === 'lazy' || this.sharesWithinFile(edge),
        });
    }
  }

  /** A bridged require that runs while its file loads can read the file at that very moment. */
  readInPlace(edge: Edge): Lift | undefined {
    const { from, request, resolution } = edge;
    const runsAtLoad = this.state.program.loadEffects.total(from).requests.includes(edge);
    if (request.specifier === undefined) return runsAtLoad ? this.readComputed(edge) : undefined;
    const isAbsent =
      resolution.kind === 'missing' && isRelative(request.specifier) && request.specifier.endsWith('.json');
    if (request.timing === 'lazy' || !(isJson(edge) || isAbsent) || noticesError(edge)) return undefined;
    const files = resolution.kind === 'file' ? [resolution.path] : [];
    const isNamedTwice =
      isAbsent &&
      this.requestsFor(undefined).filter(
        (other) => basename(other.request.specifier ?? '') === basename(request.specifier ?? ''),
      ).length > 1;
    return isNamedTwice || this.reasonNotToRead(edge, files) ? undefined : { kind: 'read-json' };
  }

  private readComputed(edge: Edge): Lift | undefined {
    const path = computedPathOf(edge);
    const matches = path && findMatches(this.state, edge, path);
    if (matches?.kind !== 'json' || !(matches.isListed || edge.request.timing === 'eager')) return undefined;
    return noticesError(edge) || this.reasonNotToRead(edge, matches.files)
      ? undefined
      : { kind: 'read-json', path: matches.path };
  }

  /** The requests for a JSON file. With no file, those that find none. */
  private requestsFor(file: string | undefined): Edge[] {
    this.byFile ??= groupBy(
      this.state.modules.flatMap(({ edges }) =>
        edges.filter(
          (edge) => edge.request.via !== 'resolve' && (isJson(edge) || edge.resolution.kind === 'missing'),
        ),
      ),
      ({ resolution }) => (resolution.kind === 'file' ? resolution.path : undefined),
    );
    return this.byFile.get(file) ?? [];
  }

  private reasonNotToRead(edge: Edge, files: readonly string[]): Reason | undefined {
    const { state } = this;
    const { from, request } = edge;
    // A compiler or a bundler takes a file along only if it is imported.
    if (isTypeScript(from.path) || state.tools.bundlerOf(from) || state.targetOf(from) === 'browser')
      return reason('jsonIsBuiltIn');
    if (!isRelative(request.specifier ?? './') && !hasImportMetaResolve(state, from))
      return reason('jsonInPackage');
    if (files.some((file) => readText(file)?.startsWith('\uFEFF'))) return reason('jsonHasMark');
    this.mocksFiles ??= state.modules.some(({ edges }) => edges.some(mocksFileSystem));
    const isMocked = files.some((file) =>
      this.requestsFor(file).some((other) => other.request.via === 'mock'),
    );
    if (isMocked || this.mocksFiles) return reason('jsonIsMocked');
    if (this.sharesWithinFile(edge)) return undefined;
    const changer = files.map((file) => this.changerOf(file, edge)).find(Boolean);
    return changer && reason('jsonIsShared', { file: changer.from.name });
  }

  /** All requires of the data are in one file and may run first, so one variable can stand for them all. */
  private sharesWithinFile(edge: Edge): boolean {
    const { from, request, resolution } = edge;
    if (resolution.kind !== 'file') return false;
    const users = this.requestsFor(resolution.path);
    const isAlike = (user: Edge): boolean =>
      user.from === from &&
      user.request.specifier === request.specifier &&
      this.state.isOpen(user) &&
      !this.state.bridges.has(user);
    return users.every(isAlike) && this.changerOf(resolution.path, edge) !== undefined;
  }

  private changerOf(file: string, edge: Edge): Edge | undefined {
    const users = [
      ...new Set([
        edge,
        ...this.requestsFor(file).filter(({ from }) => mayRunTogether(this.state, edge.from, from)),
      ]),
    ];
    return users.length > 1 ? users.find((user) => !isOnlyRead(user, file)) : undefined;
  }
}

/** Two files share nothing if no third loads them both, and one of them is only ever run as a program of its own. */
function mayRunTogether(state: PlanState, a: Module, b: Module): boolean {
  const [usersOfA, usersOfB] = [[...usersOf(state, a)], [...usersOf(state, b)]];
  const isLoadedByOthers = (module: Module): boolean =>
    hasUnknownUser(state, module) ||
    state.tools.loadersOf(module).length > 0 ||
    state.tools.readersOf(module).some(({ runsTests }) => runsTests);
  return (
    usersOfA.some((one) => usersOfB.includes(one)) ||
    (usersOfA.some(isLoadedByOthers) && usersOfB.some(isLoadedByOthers))
  );
}

const mocksFileSystem = ({ request, resolution }: Edge): boolean =>
  request.via === 'mock' && resolution.kind === 'core' && resolution.name === 'fs';

/** A file that cannot be read fails with another code than one that cannot be required. */
function noticesError({ from, request }: Edge): boolean {
  const { codeTests, inspectsError } = surroundingsOf(from).errorUses(request);
  return inspectsError || codeTests.length > 0;
}
