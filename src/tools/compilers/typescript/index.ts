import { isDeclarationFile, isTypeScript } from '../../../base/paths.js';
import { reason } from '../../../diagnostics/index.js';
import type { Module } from '../../../graph/module.js';
import type { Project } from '../../../project/index.js';
import { keepsImports, outDirOf } from '../../../project/tsconfig.js';
import { isAmong } from '../../../project/versions.js';
import type { Feature, Reader } from '../../reader.js';
import { allCommands } from '../../support/commands.js';
import type { PlanView, Tool } from '../../tool.js';
import { commonJsOutput } from './commands.js';
import { configureTypeScript } from './configure.js';
import { keepAllOrNone, keepImportedByCommonJs, keepMetadataCycles } from './constraints.js';
import { BEFORE_NODENEXT } from './options.js';
import { type Compilation, findCompilations, type TypeScriptSetup } from './setup.js';
import { isUntyped } from './untyped.js';

/** The first version that takes each. */
const SINCE: [Feature, string][] = [
  ['top-level-await', '3.8'],
  ['type-modifiers', '4.5'],
  ['import-equals', '4.7'],
  ['import-attributes', '5.3'],
  ['string-export-names', '5.6'],
];

const NOT_IN_COMMONJS: Feature[] = [
  'import-meta',
  'top-level-await',
  'import-attributes',
  'string-export-names',
];

function commonJsFolders({ package: owner, compilations }: TypeScriptSetup, project: Project): string[] {
  const commands = allCommands(project, owner, 'tsc');
  return [
    ...compilations.flatMap(({ config, staysCommonJs }) => (staysCommonJs && outDirOf(config)) || []),
    ...commands.flatMap((command) => commonJsOutput(command, commands) ?? []),
  ];
}

/** What the options of one config rule out, whatever the version. */
function limitsOf({ config }: Compilation, buildsCommonJs: boolean): Feature[] {
  return [
    ...(buildsCommonJs ? NOT_IN_COMMONJS : []),
    ...(/^es(3|5|6|201[56])$/i.test(String(config.options.target)) ? (['top-level-await'] as const) : []),
    ...(keepsImports(config) ? (['import-equals'] as const) : []),
    ...(/^es(6|2015)$/i.test(String(config.options.module)) ? (['import-meta'] as const) : []),
  ];
}

function readersOf(setup: TypeScriptSetup, { program: { project } }: PlanView): Reader[] {
  const { package: owner, version, compilations } = setup;
  const isSource = (module: Module): boolean =>
    !isDeclarationFile(module.path) &&
    ((module.package === owner && isTypeScript(module.path)) ||
      compilations.some(({ files }) => files.has(module)));
  const isDeclaration = (module: Module): boolean =>
    isDeclarationFile(module.path) && compilations.some(({ files }) => files.has(module));
  const byVersion = SINCE.filter(([, since]) => isAmong(version, `<${since}.0`)).flatMap(
    ([feature, since]): Reader[] => {
      const limit = { lacks: [feature], upgrade: { package: 'typescript', version: since } };
      return [
        { how: 'run', reads: isSource, ...limit },
        { how: 'parse', reads: isDeclaration, ...limit },
      ];
    },
  );
  const hasCommandBuild = commonJsFolders({ ...setup, compilations: [] }, project).length > 0;
  const byOptions = compilations.map((compilation): Reader => ({
    how: 'run',
    reads: (module) => compilation.files.has(module) && !isDeclarationFile(module.path),
    lacks: limitsOf(compilation, compilation.staysCommonJs || hasCommandBuild),
    // In a CommonJS build, an `.mts` file would be the one ES module.
    fixedName: isAmong(version, BEFORE_NODENEXT) || compilation.staysCommonJs || hasCommandBuild,
  }));
  return [...byVersion, ...byOptions.filter(({ lacks, fixedName }) => lacks?.length || fixedName)];
}

function constrain({ compilations, version }: TypeScriptSetup, plan: PlanView): boolean {
  for (const compilation of compilations.filter(({ config }) => !keepsImports(config))) {
    keepMetadataCycles(plan, compilation);
    if (isAmong(version, BEFORE_NODENEXT)) keepAllOrNone(plan, compilation);
    else if (isAmong(version, '<5.8.0') && !compilation.staysCommonJs)
      keepImportedByCommonJs(plan, compilation);
  }
  return false;
}

export const typescript: Tool<TypeScriptSetup> = {
  name: 'TypeScript',
  package: 'typescript',
  commands: ['tsc'],
  docs: 'https://www.typescriptlang.org/docs/handbook/modules/reference.html',
  detect(setup, program, inUse) {
    const compilations = findCompilations(program, setup);
    return inUse || compilations.length > 0 ? { ...setup, compilations } : undefined;
  },
  readers: readersOf,
  outputs: (setup, { program: { project } }) =>
    commonJsFolders(setup, project).map((path) => ({ path, format: 'commonjs' })),
  hooks: (setup, plan) => ({
    constrain: () => constrain(setup, plan),
    refusesImport: (edge) =>
      isUntyped(plan.program.project, edge)
        ? reason('importHasNoTypes', { specifier: edge.request.specifier })
        : undefined,
  }),
  configure: configureTypeScript,
};
