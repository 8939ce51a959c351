// Finds the tests of a jest setup, and all that they load.
import { getOrCreate, reachable } from '../../../base/collections.js';
import { relativePath } from '../../../base/paths.js';
import type { Module } from '../../../graph/module.js';
import type { ProgramAnalysis } from '../../../program/index.js';
import type { Package } from '../../../project/packages.js';
import type { Setup } from '../../tool.js';
import { findJestSetup, isTestName, type JestSetup } from './setup.js';

export interface Suite extends Setup {
  setup: JestSetup;
  tests: Module[];
  loaded: Set<Module>;
  /** The modules that jest loads as they are, and does not compile from ES modules to CommonJS. */
  uncompiled: Set<Module>;
  /** Jest runs real ES modules. If not, a transform goes on compiling them to CommonJS. */
  native: boolean;
}

const usesTestGlobals = ({ facts, edges }: Module): boolean =>
  facts !== undefined &&
  (facts.names.globals.has('jest') ||
    edges.some(({ request }) => request.specifier === '@jest/globals') ||
    (facts.names.globals.has('expect') && facts.names.globals.has('describe')));

function isTestFile({ config, owner }: JestSetup, module: Module): boolean {
  const isSetupFile =
    /setup/i.test(module.name) &&
    config.includes(relativePath(owner.folder, module.path).replace(/\.[jt]s$/, ''));
  return (
    isTestName(module.name) || usesTestGlobals(module) || module.name.includes('__mocks__/') || isSetupFile
  );
}

export function findSuite(basic: Setup, { project, graph, roles }: ProgramAnalysis): Suite | undefined {
  const setup = findJestSetup(project, basic.package);
  if (!setup) return undefined;
  const nearest = new Map<Package, Package | undefined>();
  const isOurs = (owner: Package): boolean =>
    getOrCreate(nearest, owner, () =>
      project.packages.lineage(owner).find((at) => findJestSetup(project, at)),
    ) === basic.package;
  const tests = graph.modules.filter(
    (module) => !module.file?.frozen && isOurs(module.package) && isTestFile(setup, module),
  );
  const loadedBy = ({ edges }: Module): Module[] => [
    ...edges.flatMap(({ target, request }) =>
      target?.file && request.via !== 'type' && request.via !== 'resolve' ? target : [],
    ),
    ...edges.flatMap((edge) => roles.candidatesOf(edge)),
  ];
  return {
    ...basic,
    setup,
    tests,
    loaded: reachable(tests, loadedBy),
    uncompiled: new Set(),
    native: setup.hasFlag,
  };
}
