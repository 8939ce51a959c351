// What jest, TypeScript and ESLint must be told about the new format.
import { basename, dirname, join } from 'node:path';
import { getOrCreate } from '../base/collections.js';
import { picomatch } from '../base/libraries.js';
import { isDeclarationFile, isInside, isTypeScript } from '../base/paths.js';
import type { Module } from '../graph/module.js';
import { readText } from '../project/disk.js';
import { type Package, scriptsOf } from '../project/packages.js';
import { outDirOf, type Tsconfig } from '../project/tsconfig.js';
import { lintConfigKind } from '../tools/eslint/config-file.js';
import { configStart, isTestName, tsJestTransform } from '../tools/jest/setup.js';
import { keepsTsNodeHook, moduleOptions } from '../tools/typescript/options.js';
import type { PlanState } from './state.js';
import type { Suite } from '../tools/jest/mocks.js';
import type { FilePlan, JestPlan, Plan, TypeScriptPlan } from './plan.js';

function warn(state: PlanState, file: string, message: string, near?: string): void {
  state.notes.push({
    code: 'manual-config',
    file,
    at: near ? Math.max(0, readText(file)?.indexOf(near) ?? 0) : 0,
    message,
  });
}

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

export function planJest(state: PlanState, suite: Suite, renames: Plan['renames']): JestPlan[] {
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
        state.program.project.packages.majorOf('typescript', setup.owner),
      );
  } else if (native && converted.some(({ path }) => path.endsWith('.jsx')))
    settings.extensionsToTreatAsEsm = ['.jsx'];

  const needsFlag = native && converted.length > 0;
  if (needsFlag && !scriptsOf(setup.owner).some(([, script]) => /\bjest\b/.test(script))) {
    warn(
      state,
      setup.owner.file,
      'No script starts jest. Run it with NODE_OPTIONS=--experimental-vm-modules.',
    );
  }
  if (
    Object.keys(settings).length > 0 &&
    setup.configFile !== setup.owner.file &&
    configStart(readText(setup.configFile) ?? '', setup.configFile) === undefined
  ) {
    warn(state, setup.configFile, `Add this to the jest config: ${JSON.stringify(settings)}.`);
  }
  const bin = 'node_modules/jest/bin/jest.js';
  return [
    {
      manifest: setup.owner.file,
      configFile: setup.configFile,
      needsFlag,
      settings,
      renameSettings,
      bin: readText(join(setup.owner.folder, bin)) === undefined ? undefined : bin,
    },
  ];
}

function planTsconfig(state: PlanState, config: Tsconfig, options: TypeScriptPlan['options']): void {
  const { project } = state.program;
  const owner = project.packages.ownerOf(config.file);
  const major = project.packages.majorOf('typescript', owner);
  if (/cjs|commonjs/i.test(basename(config.file)))
    return warn(
      state,
      config.file,
      'This build writes CommonJS into a package of ES modules. Drop it, or mark its outDir.',
    );
  if (major !== undefined && major < 5)
    warn(
      state,
      owner.file,
      `Upgrade TypeScript ${major} to 5.8 or newer, which understands the new imports.`,
      '"typescript"',
    );
  for (const [name, value] of Object.entries(moduleOptions(config.options, major))) {
    // An inherited option is changed where it is set, unless that file serves other packages too.
    const origin = config.origins[name];
    const home =
      origin && project.tree.files.has(origin) && project.packages.ownerOf(origin) === owner
        ? origin
        : config.file;
    getOrCreate(options, home, (): Record<string, unknown> => ({}))[name] = value;
  }
  const outDir = outDirOf(config);
  if (outDir && project.scripts.some(({ path }) => isInside(outDir, path))) {
    state.notes.push({
      code: 'rebuild-output',
      file: config.file,
      at: 0,
      message: `${project.nameOf(outDir)} still holds the CommonJS build.`,
    });
  }
}

export function planTypeScript(state: PlanState): TypeScriptPlan {
  const { project } = state.program;
  const sources = state
    .converting()
    .filter(({ path, compilesImports }) => compilesImports && !isDeclarationFile(path));
  const options: TypeScriptPlan['options'] = new Map();
  const folders = new Set(
    sources.flatMap(({ path }) => project.tsconfigOf(path)?.file ?? []).map((file) => dirname(file)),
  );
  const configs = project.tsconfigs.filter(({ file }) => folders.has(dirname(file)));
  const inherits = (config: Tsconfig): boolean =>
    Object.values(config.origins).some(
      (origin) => origin !== config.file && configs.some(({ file }) => file === origin),
    );
  for (const config of configs)
    if (
      basename(config.file) === 'tsconfig.json' ||
      config.origins.module === config.file ||
      !inherits(config)
    )
      planTsconfig(state, config, options);

  const owners = [...new Set(sources.map((module) => module.package))];
  for (const owner of owners) {
    for (const [name, script] of scriptsOf(owner)) {
      const message = `The script "${name}" runs ts-node in a way that loads only CommonJS. Use node --loader ts-node/esm, or tsx.`;
      if (keepsTsNodeHook(script)) warn(state, owner.file, message, JSON.stringify(script));
    }
    const config = [...project.tree.files].find(
      (file) =>
        isInside(owner.folder, file) &&
        /mocharc|mocha\.opts|nodemon\.json/.test(basename(file)) &&
        readText(file)?.includes('ts-node/register'),
    );
    if (config)
      warn(
        state,
        config,
        'ts-node/register loads only CommonJS. Use the Node option loader=ts-node/esm, or tsx.',
        'ts-node/register',
      );
  }
  return {
    options,
    tsNodeUsers: owners
      .filter((owner) => scriptsOf(owner).some(([, script]) => script.includes('ts-node')))
      .map(({ file }) => file),
  };
}

export function planLintConfigs(
  state: PlanState,
  owners: readonly Package[],
  files: readonly FilePlan[],
): Plan['lintConfigs'] {
  const { project } = state.program;
  const folders = new Set(owners.map(({ folder }) => folder));
  return [...project.tree.files].flatMap((file) => {
    const kind = folders.has(dirname(file))
      ? lintConfigKind(basename(file), () => readText(file) ?? '')
      : undefined;
    if (!kind) return [];
    const major = project.packages.majorOf('eslint', project.packages.ownerOf(file)) ?? 8;
    if (kind === 'code')
      warn(
        state,
        file,
        "Set sourceType: 'module' and an ecmaVersion of 2022 or later for the converted files.",
      );
    if (
      major < 9 &&
      files.some(({ requests }) => [...requests.values()].some(({ json, form }) => json && form === 'import'))
    ) {
      warn(
        state,
        file,
        `The default parser of ESLint ${major} cannot read JSON imports. Upgrade to ESLint 9.`,
      );
    }
    return kind === 'code' ? [] : { file, ecmaVersion: major >= 8 ? 2022 : 2020 };
  });
}
