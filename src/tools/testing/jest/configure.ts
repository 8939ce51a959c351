// What jest must be told about the new format and names.
import { join } from 'node:path';
import { picomatch } from '../../../base/libraries.js';
import { isTypeScript } from '../../../base/paths.js';
import { type Finding, type Reason, reason } from '../../../diagnostics/index.js';
import type { Module } from '../../../graph/module.js';
import type { ConfigEdit, Plan } from '../../../plan/plan.js';
import { readText } from '../../../project/disk.js';
import { rewriteScripts } from '../../../project/manifest-edits.js';
import { scriptsOf } from '../../../project/packages.js';
import { majorOf, versionInUse } from '../../../project/versions.js';
import { findingNear } from '../../support/findings.js';
import type { PlanView, ToolChanges } from '../../tool.js';
import { addJestSettings } from './config-file.js';
import { configStart, isTestName, tsJestTransform, withFlag } from './setup.js';
import type { Suite } from './suite.js';

const warn = (findings: Finding[], file: string, why: Reason): void =>
  void findings.push(findingNear(file, '', why));

/** The tests that jest would miss, or whose mocks it would not hoist, under their new names; and the settings that mend that. */
export function renamedTests(
  { setup, tests }: Suite,
  renames: Plan['renames'],
): { blocked: Module[]; settings: Record<string, unknown> } {
  const scripts = scriptsOf(setup.owner)
    .map(([, script]) => script)
    .join('\n');
  const given = /--testMatch[ =]['"]?([^\s'"]+)/.exec(scripts)?.[1];
  const renamed = tests.filter(({ path }) => renames.has(path));
  const isFound = ({ path }: Module): boolean =>
    given
      ? picomatch(given, { dot: true })(renames.get(path)?.to ?? '')
      : setup.major >= 30 && !/test(Match|Regex)/.test(setup.config);
  const missed = renamed.filter(
    (test) => (isTestName(test.name) || test.incoming.length === 0) && !isFound(test),
  );
  const unhoisted = renamed.filter(
    ({ facts, path }) => facts?.mocks.length && renames.get(path)?.format === 'commonjs',
  );
  const editable =
    setup.configFile === setup.owner.file ||
    configStart(readText(setup.configFile) ?? '', setup.configFile) !== undefined;
  const ownMatch = !editable || given !== undefined || /test(Match|Regex)|preset/.test(setup.config);
  const ownTransform = !editable || /transform|preset/.test(setup.config);
  const settings: Record<string, unknown> = {};
  if (missed.length > 0 && !ownMatch)
    settings.testMatch = ['**/__tests__/**/*.?([cm])[jt]s?(x)', '**/?(*.)+(spec|test).?([cm])[jt]s?(x)'];
  if (unhoisted.length > 0 && !ownTransform) settings.transform = { '\\.c?[jt]sx?$': 'babel-jest' };
  return { blocked: [...(ownMatch ? missed : []), ...(ownTransform ? unhoisted : [])], settings };
}

export function configureJest(state: PlanView, suite: Suite, renames: Plan['renames']): ToolChanges {
  const { project } = state.program;
  const findings: Finding[] = [];
  const { setup, loaded, native } = suite;
  const converted = [...loaded].filter((module) => state.converts(module));
  const { settings: renameSettings } = renamedTests(suite, renames);
  const settings: Record<string, unknown> = {};
  if (converted.some(({ path }) => isTypeScript(path))) {
    settings.moduleNameMapper = { '^(\\.{1,2}/.*)\\.js$': '$1' };
    if (native)
      settings.extensionsToTreatAsEsm = converted.some(({ path }) => path.endsWith('.tsx'))
        ? ['.ts', '.tsx']
        : ['.ts'];
    if (setup.config.includes('ts-jest'))
      settings.transform = tsJestTransform(
        native,
        majorOf(versionInUse(project.packages, 'typescript', setup.owner)?.version),
      );
  } else if (native && converted.some(({ path }) => path.endsWith('.jsx')))
    settings.extensionsToTreatAsEsm = ['.jsx'];

  const needsFlag = native && converted.length > 0;
  if (needsFlag && !scriptsOf(setup.owner).some(([, script]) => /\bjest\b/.test(script))) {
    warn(findings, setup.owner.file, reason('jestNotStarted'));
  }
  if (
    Object.keys(settings).length > 0 &&
    setup.configFile !== setup.owner.file &&
    configStart(readText(setup.configFile) ?? '', setup.configFile) === undefined
  ) {
    warn(findings, setup.configFile, reason('addToJestConfig', { settings }));
  }
  const script = 'node_modules/jest/bin/jest.js';
  const bin = readText(join(setup.owner.folder, script)) === undefined ? undefined : script;
  const add = (step: ConfigEdit['step'], added: Record<string, unknown>): ConfigEdit => ({
    file: setup.configFile,
    step,
    rewrite: (text) => text && addJestSettings(text, setup.configFile, added),
  });
  const flag: ConfigEdit = {
    file: setup.owner.file,
    step: 'jest',
    rewrite: (text) => text && rewriteScripts(text, (one) => withFlag(one, bin)),
  };
  return {
    findings,
    edits: [...(needsFlag ? [flag] : []), add('jest', settings), add('renames', renameSettings)],
  };
}
