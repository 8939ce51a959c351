// Test runners, mocks and coverage.
import { bridged, kept, message, requireCall, warning } from '../entry.js';

export const codes = {
  'reloaded-module': kept(
    'Reloaded through require.cache',
    'Export a function that builds a fresh value, and call it in place of reloading.',
  ),
  'loader-mock': kept(
    'A mocking library reaches into it',
    'Move the test to a library for ES modules, such as esmock, or pass the dependency in.',
  ),
  'jest-mock': kept(
    'A jest mock that ES modules cannot express',
    'Give jest.mock a factory at the top level of the test, or use jest.unstable_mockModule.',
  ),
  'mocked-require': bridged(
    'A jest mock applies only to require',
    'Mock it with jest.unstable_mockModule in each test, then import it.',
  ),
  'coverage-tool': warning(
    'nyc measures nothing in ES modules',
    'Replace nyc with c8, which takes the same flags.',
  ),
};

export interface AboutRequire {
  specifier: string | undefined;
}

export interface AboutFile {
  file: string;
}

const loaderMessages = {
  cacheChanged: message(
    'reloaded-module',
    ({ file }: AboutFile) => `${file} changes require.cache, and an ES module would not load again.`,
  ),
  requireBesideCache: message(
    'require-api',
    () => 'This require stays: the file uses require.cache, which imports bypass.',
  ),
  mockLibraryNeedsParent: message(
    'needs-parent',
    ({ specifier }: AboutRequire) =>
      `${requireCall(specifier)} stays: ${specifier} works on the module that requires it.`,
  ),
  reachedByMockLibrary: message(
    'loader-mock',
    ({ file, library }: AboutFile & { library: string }) =>
      `${file} reaches this file through ${library}, which does not see imports.`,
  ),
  usesMockLibrary: message(
    'loader-mock',
    ({ library }: { library: string }) => `The file uses ${library}, which does not see imports.`,
  ),
};

const jestMessages = {
  standsInForCommonJs: message('jest-mock', () => 'It stands in for a CommonJS module, so jest requires it.'),
  manualMockKept: message('jest-mock', ({ file }: AboutFile) => `Its manual mock ${file} stays CommonJS.`),
  automockSetting: message(
    'jest-mock',
    () => 'The jest config sets automock, which does not apply to ES modules.',
  ),
  mockedByKeptTest: message(
    'jest-mock',
    ({ file }: AboutFile) => `${file} stays CommonJS and mocks this file.`,
  ),
  mockedAutomatically: message(
    'jest-mock',
    ({ file }: AboutFile) => `${file} mocks this file automatically, which jest does only for CommonJS.`,
  ),
  jestLoadsCommonJs: message(
    'jest-mock',
    ({ method }: { method: string }) => `jest.${method} loads only CommonJS.`,
  ),
  jestMethodMissesImports: message(
    'jest-mock',
    ({ method }: { method: string }) => `jest.${method} does not apply to imports.`,
  ),
  mockNotAtTop: message(
    'jest-mock',
    () =>
      'This jest.mock is no plain statement at the top level, so it cannot be made to run before the imports.',
  ),
  automaticMockOfJson: message(
    'jest-mock',
    () => 'The automatic mock of a JSON file does not apply to imports.',
  ),
  usedAboveMock: message(
    'jest-mock',
    ({ specifier }: AboutRequire) =>
      `${requireCall(specifier)} is used above this jest.mock, which would no longer be hoisted.`,
  ),
  packageHasManualMock: message(
    'mocked-require',
    ({ specifier }: AboutRequire) =>
      `${requireCall(specifier)} stays: jest applies its mock in __mocks__ to require only.`,
  ),
  requireWaitsForMocks: message(
    'lazy-require',
    ({ specifier }: AboutRequire) =>
      `${requireCall(specifier)} stays: an import would load it before the mocks of this test are in place.`,
  ),
  jestNotStarted: message(
    'manual-config',
    () => 'No script starts jest. Run it with NODE_OPTIONS=--experimental-vm-modules.',
  ),
  addToJestConfig: message(
    'manual-config',
    ({ settings }: { settings: Record<string, unknown> }) =>
      `Add this to the jest config: ${JSON.stringify(settings)}.`,
  ),
};

const coverageMessages = {
  scriptRunsNyc: message(
    'coverage-tool',
    ({ script }: { script: string }) =>
      `The script ${script} runs nyc, which will now report no coverage and still pass its thresholds.`,
  ),
};

export const messages = { ...loaderMessages, ...jestMessages, ...coverageMessages };
