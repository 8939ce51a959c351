// Reads the paths that tests hand to the code under test. Leaves alone the folders that hold nothing but such samples,
// since a linter, a bundler or a parser is tested on their names and their text:
//
//     const graph = analyze(join(__dirname, 'cjs', 'a.js'));
import { sep } from 'node:path';
import type { PathString, PathUse } from '../../analyze/facts.js';
import { namesFolderLoader } from '../../analyze/paths/loaders.js';
import { reachable } from '../../base/collections.js';
import { ancestors, isInside } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { isFixture, looksLikeTest } from '../../program/roles/conventions.js';
import { placesOf } from '../../program/roles/named-files.js';
import { loadsAnything } from '../../program/roles/spelled-paths.js';
import type { PlanState } from '../state.js';

const isTest = ({ tools }: PlanState, module: Module): boolean =>
  !isFixture(module.name) && tools.readersOf(module).some(({ runsTests }) => runsTests);

/** What is seen or named to load its argument gets a module, and no sample. */
function goesToCodeUnderTest(test: Module, { action, library, callee }: PathUse): boolean {
  if (action !== 'pass' || library === undefined || namesFolderLoader(callee)) return false;
  const { target } = test.edges.find(({ request }) => request.specifier === library) ?? {};
  return target?.file !== undefined && !looksLikeTest(target.name) && !loadsAnything(target);
}

/** Whether the test starts a command of the project, which may then be given any fixture that the test names. */
function startsOwnCommand({ program: { roles } }: PlanState, test: Module): boolean {
  const isNamed = (script: Module): boolean =>
    roles.namings.get(script)?.some(({ holder }) => holder === test) === true ||
    script.incoming.some(({ from, request }) => from === test && request.via === 'resolve');
  return [...roles.scripts].some(
    (script) => !looksLikeTest(script.name) && !isFixture(script.name) && isNamed(script),
  );
}

function placesHandedOverBy(state: PlanState, test: Module): string[] {
  const { roles, project } = state.program;
  const { pathStrings = [], openPaths = [] } = test.facts ?? {};
  const strings = [...pathStrings, ...openPaths];
  const placesIn = (some: readonly PathString[]): string[] =>
    some.flatMap((string) => placesOf(roles, test, string));
  const resolved = test.edges.flatMap(
    ({ request, target }) => (request.via === 'resolve' && target?.path) || [],
  );
  const fixtures = [...placesIn(strings), ...resolved].filter((place) =>
    isFixture(`${project.nameOf(place)}/`),
  );
  return [
    ...placesIn(strings.filter(({ uses }) => uses.some((use) => goesToCodeUnderTest(test, use)))),
    ...(fixtures.length > 0 && startsOwnCommand(state, test) ? fixtures : []),
  ];
}

/**
 * The files of a folder that are a world of their own: they load nothing outside, and nothing outside loads them.
 * Unless the folder is called one of fixtures, that must hold for all of its files.
 */
function samplesIn(state: PlanState, folder: string): Module[] {
  const { roles, project } = state.program;
  const linkedTo = (module: Module): Module[] =>
    [...module.edges, ...module.incoming, ...(roles.computed.get(module) ?? [])]
      .filter(({ request }) => request.via !== 'resolve')
      .flatMap(({ from, target }) => (from === module ? target : from) ?? [])
      .filter(({ file, path }) => file && !path.includes(`${sep}node_modules${sep}`, folder.length));
  const isInFolder = ({ path }: Module): boolean => isInside(folder, path);
  const isUsed = (module: Module): boolean =>
    isTest(state, module) || module.file?.named === true || !linkedTo(module).every(isInFolder);
  const modules = roles.modulesFrom(folder + sep);
  const used = reachable(modules.filter(isUsed), (module) => linkedTo(module).filter(isInFolder));
  return used.size === 0 || isFixture(`${project.nameOf(folder)}/`)
    ? modules.filter((module) => !used.has(module))
    : [];
}

function setAside(state: PlanState, sample: Module, test: Module): void {
  state.pin(sample, { why: 'folder-named', file: test.name });
  const isCommonJs = sample.facts?.commonJs !== 'none' || sample.compilesImports;
  if (!isCommonJs || !state.keep(sample, reason('sampleOfTest', { test: test.name }))) state.skip(sample);
}

export function setAsideSamples(state: PlanState): void {
  const { project } = state.program;
  const isForTests = (folder: string): boolean =>
    isInside(project.root, folder) &&
    [isFixture, looksLikeTest].some((is) => is(`${project.nameOf(folder)}/`));
  const seen = new Set<string>();
  for (const test of state.modules.filter((module) => looksLikeTest(module.name) && isTest(state, module))) {
    for (const folder of placesHandedOverBy(state, test).flatMap((place) => [...ancestors(place)])) {
      if (seen.has(folder) || !isForTests(folder)) continue;
      seen.add(folder);
      for (const sample of samplesIn(state, folder))
        if (state.converts(sample)) setAside(state, sample, test);
    }
  }
}
