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
    'A coverage tool that measures nothing in ES modules',
    'Measure with c8. Where it is installed before the run, it takes the place of nyc.',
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
  movedToEsmock: message(
    'tool-config',
    () => 'The test loads with esmock in place of proxyquire, which does not see imports.',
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
    ({ path, value }: { path: (string | number)[]; value: unknown }) =>
      `Set ${path.join(' › ')} to ${JSON.stringify(value)} in the jest config.`,
  ),
  jestTooOldToMock: message(
    'jest-mock',
    ({ version }: { version: string }) => `jest ${version} cannot mock an ES module. That came with 27.1.1.`,
  ),
  mockNeedsTopLevelAwait: message(
    'jest-mock',
    ({ tool }: { tool: string }) =>
      `The imports would have to wait for this mock, and ${tool} takes no await at the top level.`,
  ),
  testsForJest: message(
    'jest-mock',
    () => 'The file tests for the global jest, which an ES module does not have.',
  ),
  mockedUnderAlias: message(
    'jest-mock',
    ({ file, specifier }: AboutFile & AboutRequire) =>
      `${file} mocks this file as ${specifier}, a name that only jest resolves.`,
  ),
  factoryLoadsMocked: message(
    'jest-mock',
    ({ specifier }: AboutRequire) =>
      `The factory of this mock loads ${specifier}, which an import would load before another mock that it needs.`,
  ),
  unmockedByTest: message(
    'jest-mock',
    ({ file }: AboutFile) => `${file} takes back a mock of this file, which jest does only for CommonJS.`,
  ),
  standInIsRequired: message(
    'jest-mock',
    ({ file }: AboutFile) =>
      `moduleNameMapper gives this file to a require in ${file}, and jest cannot require an ES module.`,
  ),
  typeScriptAllAlike: message(
    'jest-mock',
    ({ file }: AboutFile) =>
      `${file} stays CommonJS under its name, and jest takes all .ts files in the same format.`,
  ),
  mappedAsWritten: message(
    'mocked-require',
    ({ specifier }: AboutRequire) =>
      `${requireCall(specifier)} stays: moduleNameMapper replaces it, and would not match it with an extension.`,
  ),
  compiledImportDiffers: message(
    'require-api',
    ({ specifier }: AboutRequire) =>
      `${requireCall(specifier)} stays: compiled back to CommonJS, an import would give only its default.`,
  ),
  jestGetsFlag: message('tool-config', () => 'jest is started with --experimental-vm-modules.'),
};

export interface ChangedSetting {
  setting: string;
  value: unknown;
  /** The value is one more item of a list. */
  adds: boolean;
}

const describeChange = ({ setting, value, adds }: ChangedSetting): string =>
  adds ? `${setting} also lists ${String(value)}` : `${setting} is changed`;

const configMessages = {
  mochaCannotWatch: message(
    'manual-config',
    () =>
      'mocha --watch cannot load an ES module again. Add --parallel, or start mocha from a watcher such as nodemon.',
  ),
  settingForModules: message(
    'tool-config',
    (change: ChangedSetting) => `${describeChange(change)}, for ES modules.`,
  ),
  settingFollowsRenames: message(
    'tool-config',
    (change: ChangedSetting) => `${describeChange(change)}, for the files with a new extension.`,
  ),
};

export interface LostCoverage {
  tool: string;
  script: string | undefined;
  /** The package that would measure again, with its version. */
  install: string;
}

const coverageMessages = {
  coverageIsLost: message('coverage-tool', ({ tool, script, install }: LostCoverage) => {
    const subject = script === undefined ? tool : `The script ${script} runs ${tool}, which`;
    return `${subject} measures little or nothing in ES modules, so its thresholds may pass in vain, or fail. To measure again: npm install --save-dev ${install}.`;
  }),
  c8CannotStandIn: message(
    'coverage-tool',
    () =>
      'nyc will now report no coverage. It also preloads, instruments or merges here, or has a computed config, so c8 could not simply take its place.',
  ),
  ruleContradictsModules: message(
    'tool-config',
    ({ rule }: { rule: string }) =>
      `The rule ${rule} is ignored, since it rejects every package of ES modules.`,
  ),
  labMeasuresCommonJs: message(
    'tool-limit',
    () =>
      'lab measures the coverage of this file, and refuses to for an ES module. Run lab under c8, without its own coverage.',
  ),
  c8ReplacesNyc: message(
    'tool-config',
    () =>
      'c8 runs in place of nyc. It counts lines a little differently, and its comments say `c8 ignore` for `istanbul ignore`.',
  ),
  c8GetsSettings: message('tool-config', () => 'c8 has the settings of nyc.'),
};

export const messages = { ...loaderMessages, ...jestMessages, ...configMessages, ...coverageMessages };
