// Reads the paths that tests hand to the code under test. Leaves alone the folders that hold nothing but such samples,
// since a linter, a bundler or a parser is tested on their names and their text:
//
//     const graph = analyze(join(__dirname, 'cjs', 'a.js'));
import { sep } from 'node:path';
import type { PathUse } from '../../analyze/facts.js';
import { namesFolderLoader } from '../../analyze/paths/loaders.js';
import { ancestors, isInside } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { isFixture, looksLikeTest } from '../../program/roles/conventions.js';
import { does, placesOf } from '../../program/roles/named-files.js';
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

function placesHandedOverBy({ program: { roles } }: PlanState, test: Module): string[] {
  const { pathStrings = [], openPaths = [] } = test.facts ?? {};
  return [...pathStrings, ...openPaths]
    .filter(({ uses }) => uses.some((use) => goesToCodeUnderTest(test, use)))
    .flatMap((string) => placesOf(roles, test, string));
}

/** Whether the folder is a world of its own: nothing outside loads or starts its files, and they load nothing outside. */
function holdsOnlySamples(state: PlanState, folder: string): boolean {
  const { roles } = state.program;
  const isOutside = (other: Module | undefined): boolean =>
    other?.file !== undefined && !isInside(folder, other.path);
  const isUsed = (module: Module): boolean =>
    isTest(state, module) ||
    module.file?.named === true ||
    [...module.incoming, ...(roles.computed.get(module) ?? [])].some(({ from }) => isOutside(from)) ||
    module.edges.some(
      ({ target }) => isOutside(target) && !target?.path.includes(`${sep}node_modules${sep}`),
    ) ||
    (roles.namings.get(module) ?? []).some(({ string }) => does(string, 'start'));
  const modules = roles.modulesFrom(folder + sep);
  return modules.length > 0 && !modules.some(isUsed);
}

export function setAsideSamples(state: PlanState): void {
  const { project, roles } = state.program;
  const isForTests = (folder: string): boolean =>
    isInside(project.root, folder) &&
    [isFixture, looksLikeTest].some((is) => is(`${project.nameOf(folder)}/`));
  const seen = new Set<string>();
  for (const test of state.modules.filter(({ name }) => looksLikeTest(name))) {
    const folders = placesHandedOverBy(state, test).flatMap((place) =>
      [...ancestors(place)].filter(isForTests),
    );
    for (const folder of folders.length > 0 && isTest(state, test) ? folders : []) {
      if (seen.has(folder)) continue;
      seen.add(folder);
      if (!holdsOnlySamples(state, folder)) continue;
      for (const sample of roles.modulesFrom(folder + sep).filter((module) => state.converts(module))) {
        state.pin(sample, { why: 'folder-named', file: test.name });
        const isCommonJs = sample.facts?.commonJs !== 'none' || sample.compilesImports;
        if (!isCommonJs || !state.keep(sample, reason('sampleOfTest', { test: test.name })))
          state.skip(sample);
      }
    }
  }
}
