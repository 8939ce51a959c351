// Finds the tests of each jest config, and all that they load.
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { MockCall } from '../../../analyze/facts.js';
import { getOrCreate, reachable } from '../../../base/collections.js';
import { isDeclarationFile, isInside, isRelative } from '../../../base/paths.js';
import type { Edge, Module } from '../../../graph/module.js';
import type { ProgramAnalysis } from '../../../program/index.js';
import { readText } from '../../../project/disk.js';
import type { Package } from '../../../project/packages.js';
import type { Command } from '../../support/commands.js';
import { entriesOf, itemsOf, stringOf } from '../../support/config.js';
import { withAllTheyLoad } from '../../support/files.js';
import type { Setup } from '../../tool.js';
import type { ModuleOutput } from '../babel.js';
import type { JestConfig } from './config.js';
import { findConfigs, jestVersion } from './find-configs.js';
import { hasVmFlag, VM_FLAG } from './flag.js';
import { Transformers } from './transformers.js';

/** What jest does under one config. */
export interface Run {
  config: JestConfig;
  transformers: Transformers;
  tests: Module[];
  /** The tests, set-up files, mocks and serializers, and all that they load. */
  loaded: Set<Module>;
  /** The loads that `moduleNameMapper` sends to a stand-in, and that file if it is the project's. */
  mapped: Map<Edge, Module | undefined>;
}

/** The runs that share files, and so must all take them in the same way. */
export interface Suite extends Setup {
  /** Its version, or the usual one. */
  release: string;
  runs: Run[];
  commands: Command[];
  loaded: Set<Module>;
  /** The modules that jest loads as they are, and does not compile from ES modules to CommonJS. */
  uncompiled: Set<Module>;
  /** It is started with the flag for ES modules already. */
  hasFlag: boolean;
  /** Jest runs real ES modules. If not, a transformer goes on compiling them to CommonJS. */
  native: boolean;
}

const OTHER_RUNNERS = /^(node:test|vitest|ava|tap|tape|uvu|@playwright\/test|bun:test)$/;

export const isManualMock = ({ name }: Module): boolean => name.includes('__mocks__/');

/** Under another name, the object is only ever used for the calls that the global's types lack. */
export const jestCalls = ({ facts }: Module): MockCall[] =>
  facts?.mocks.filter(({ receiver, method }) => receiver === 'jest' || method.startsWith('unstable_')) ?? [];

const usesJest = ({ facts, edges }: Module): boolean =>
  facts?.names.globals.has('jest') === true ||
  edges.some(({ request }) => request.specifier === '@jest/globals');

const isForOtherRunner = ({ edges }: Module): boolean =>
  edges.some(({ request }) => OTHER_RUNNERS.test(request.specifier ?? ''));

/** The files of the project that settings name: as a path, a list of paths, or `[path, options]`. */
export function filesNamedBy({ roles }: ProgramAnalysis, config: JestConfig, ...keys: string[]): Module[] {
  return keys
    .flatMap((key) => {
      const value = config.setting(key)?.value;
      return value?.kind === 'object' ? entriesOf(value).map(([, entry]) => entry) : itemsOf(value);
    })
    .flatMap((item) => stringOf(itemsOf(item)[0]) ?? [])
    .flatMap((path) => roles.scriptFor(config.pathOf(path)) ?? []);
}

/** A mapping to the file that the specifier finds anyway, as for an alias or for `.js` in TypeScript, replaces nothing. */
function followMapper({ roles }: ProgramAnalysis, run: Run, edge: Edge): Module | undefined {
  const { path, pattern = '' } = run.config.mapped(edge.request.specifier ?? '') ?? {};
  if (path === undefined || edge.request.specifier === undefined) return undefined;
  const place = isRelative(path) || isAbsolute(path) ? resolve(dirname(edge.from.path), path) : undefined;
  const target = place === undefined ? undefined : roles.scriptFor(place);
  const isAlias = /\(\.[*+]\)|\.\*\)/.test(pattern) && edge.target?.file !== undefined;
  if (!isAlias && target !== edge.target) run.mapped.set(edge, target);
  return target;
}

function makeRun(program: ProgramAnalysis, config: JestConfig, candidates: readonly Module[]): Run {
  const isTest = (module: Module): boolean =>
    config.finds(module.path) || (!config.knowsTests && config.sees(module.path) && usesJest(module));
  const tests = candidates.filter((module) => isTest(module) && !isForOtherRunner(module));
  const run: Run = {
    config,
    transformers: new Transformers(program, config),
    tests,
    loaded: new Set(),
    mapped: new Map(),
  };
  const hasMapper = config.table('moduleNameMapper').length > 0;
  const loadedBy = ({ edges }: Module): Module[] =>
    edges
      .filter(({ request }) => request.via !== 'type' && request.via !== 'resolve')
      .flatMap((edge) => [
        edge.target?.file ? edge.target : [],
        (hasMapper ? followMapper(program, run, edge) : undefined) ?? [],
        program.roles.candidatesOf(edge),
      ])
      .flat();
  const mocks = candidates.filter((module) => isManualMock(module) && isInside(config.rootDir, module.path));
  const named = filesNamedBy(
    program,
    config,
    'setupFiles',
    'setupFilesAfterEnv',
    'snapshotSerializers',
    'snapshotResolver',
  );
  run.loaded = reachable([...tests, ...mocks, ...named], loadedBy);
  return run;
}

/** Files that use jest and that no config finds are run in some way that we do not see. They count for the nearest config. */
function adoptStrays(program: ProgramAnalysis, runs: readonly Run[], candidates: readonly Module[]): void {
  const strays = candidates.filter(
    (module) => usesJest(module) && !runs.some(({ loaded }) => loaded.has(module)),
  );
  const ownerOf = ({ config }: Run): Package => program.project.packages.ownerOf(config.own.file);
  for (const stray of strays) {
    const [run] = program.project.packages
      .lineage(stray.package)
      .flatMap((at) => runs.filter((one) => ownerOf(one) === at));
    for (const module of run ? withAllTheyLoad(program, [stray]) : []) run?.loaded.add(module);
  }
}

/** The runs of each package. Those of a package inside it join them where a command of the outer one runs their tests too. */
function findRuns(program: ProgramAnalysis): Map<Package, Run[]> {
  const { project, graph } = program;
  const lineages = [...new Set(graph.modules.map((module) => module.package))].flatMap((owner) =>
    project.packages.lineage(owner),
  );
  const configs = findConfigs(
    project,
    [...new Set(lineages)].filter(({ isMarker }) => !isMarker),
  );
  const candidates =
    configs.length > 0
      ? graph.modules.filter(({ file, path }) => !file?.frozen && !isDeclarationFile(path))
      : [];
  const runs = configs.map((config) => makeRun(program, config, candidates));
  adoptStrays(program, runs, candidates);

  const ownerOf = ({ config }: Run): Package => project.packages.ownerOf(config.own.file);
  const drives = (outer: Run, inner: Run): boolean =>
    outer.config.commands.some((command) => inner.config.commands.includes(command)) ||
    (outer.config.commands.length > 0 && inner.tests.some((test) => outer.loaded.has(test)));
  const byOwner = new Map<Package, Run[]>();
  for (const run of runs) {
    const home = project.packages
      .lineage(ownerOf(run))
      .findLast((at) => runs.some((outer) => ownerOf(outer) === at && drives(outer, run)));
    getOrCreate(byOwner, home ?? ownerOf(run), () => []).push(run);
  }
  return byOwner;
}

const found = new WeakMap<ProgramAnalysis, Map<Package, Run[]>>();

export function findSuite(setup: Setup, program: ProgramAnalysis): Suite | undefined {
  const runs = getOrCreate(found, program, () => findRuns(program)).get(setup.package);
  if (!runs) return undefined;
  const commands = [...new Set(runs.flatMap(({ config }) => config.commands))];
  const isFlagged = /^node-options\s*=(.*)/m
    .exec(readText(join(setup.package.folder, '.npmrc')) ?? '')?.[1]
    ?.includes(VM_FLAG);
  const hasFlag = isFlagged === true || commands.some(hasVmFlag);
  return {
    ...setup,
    release: jestVersion(program.project, setup.package),
    runs,
    commands,
    loaded: new Set(runs.flatMap(({ loaded }) => [...loaded])),
    uncompiled: new Set(),
    hasFlag,
    native: hasFlag,
  };
}

/** What the transformers make of a module, under each config that loads it. */
export const outputsOf = ({ runs }: Suite, module: Module): (ModuleOutput | 'unknown')[] =>
  runs.filter(({ loaded }) => loaded.has(module)).map(({ transformers }) => transformers.output(module.path));
