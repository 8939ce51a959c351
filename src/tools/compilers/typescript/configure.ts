// The changes to tsconfig files and to the commands that start the compiler.
import { getOrCreate } from '../../../base/collections.js';
import { setJson } from '../../../base/json.js';
import { isDeclarationFile, isInside, isTypeScript } from '../../../base/paths.js';
import { type Finding, findingIn, reason } from '../../../diagnostics/index.js';
import type { Module } from '../../../graph/module.js';
import type { ConfigEdit } from '../../../plan/plan.js';
import { emitsForNode, keepsImports, outDirOf, type Tsconfig } from '../../../project/tsconfig.js';
import { allCommands, type Command, hasFlag, insertAfter, rewriteCommands } from '../../support/commands.js';
import { removeValue } from '../../support/config-edit.js';
import { parseConfig, stringOf, valueAt } from '../../support/config.js';
import type { PlanView, ToolChanges } from '../../tool.js';
import { buildsEsSyntax, commonJsOutput, namesFiles, withModuleFlags } from './commands.js';
import { moduleAfter, moduleOptions } from './options.js';
import { catchAllWithoutNodeModules, hiddenDeclarations } from './paths.js';
import type { Compilation, TypeScriptSetup } from './setup.js';

/** By path of keys. An undefined value removes the key. */
type Settings = Map<string, { path: string[]; value: unknown }>;

/** A file with no import or export declares globals, until nodenext takes it for a module. */
const isGlobalScript = ({ path, facts }: Module): boolean =>
  isTypeScript(path) && !isDeclarationFile(path) && facts?.esSyntax === false && facts.commonJs === 'none';

class ConfigChanges {
  readonly byFile = new Map<string, Settings>();
  private readonly plan: PlanView;
  private readonly setup: TypeScriptSetup;

  constructor(plan: PlanView, setup: TypeScriptSetup) {
    this.plan = plan;
    this.setup = setup;
  }

  convert(compilation: Compilation): void {
    const { config, files } = compilation;
    const changes = moduleOptions(config.options, this.setup.version);
    const becomesNodeNext = changes.module === 'nodenext' && !emitsForNode(config);
    if (becomesNodeNext && config.options.moduleDetection === undefined && [...files].some(isGlobalScript))
      changes.moduleDetection = 'legacy';
    for (const [name, value] of Object.entries(changes)) this.setOption(config, [name], value);
    if (becomesNodeNext) this.mendPaths(compilation);
    this.followInTsNode(config);
  }

  /** A CommonJS build keeps what it inherited from a config that changes. */
  shield({ config }: Compilation): void {
    for (const name of ['module', 'moduleResolution']) {
      const isChanged = [...this.byFile].some(
        ([file, settings]) =>
          settings.has(`compilerOptions/${name}`) && (config.origins[name] ?? file) === file,
      );
      if (isChanged)
        this.set(
          config.file,
          ['compilerOptions', name],
          config.options[name] ?? (name === 'module' ? 'commonjs' : 'node'),
        );
    }
  }

  private mendPaths(compilation: Compilation): void {
    const { config } = compilation;
    const catchAll = this.isOwn(config.origins.paths) ? catchAllWithoutNodeModules(config) : undefined;
    if (catchAll) this.setOption(config, ['paths', '*'], catchAll.length > 0 ? catchAll : undefined);
    // `paths` of our own would replace all that are inherited from elsewhere.
    if (config.origins.paths !== undefined && !this.isOwn(config.origins.paths)) return;
    for (const [specifier, file] of hiddenDeclarations(this.plan, compilation))
      this.setOption(config, ['paths', specifier], [file]);
  }

  /** ts-node has a section of its own, whose options win. */
  private followInTsNode(config: Tsconfig): void {
    const path = ['ts-node', 'compilerOptions'];
    const own = valueAt(parseConfig(config.text, config.file)?.root, ...path);
    if (!/^commonjs$/i.test(stringOf(valueAt(own, 'module')) ?? '')) return;
    const module = moduleAfter(this.plan.program.project, config);
    this.set(config.file, [...path, 'module'], module);
    if (module === 'nodenext' && valueAt(own, 'moduleResolution'))
      this.set(config.file, [...path, 'moduleResolution'], module);
  }

  private isOwn(file: string | undefined): file is string {
    const { tree, packages } = this.plan.program.project;
    return file !== undefined && tree.files.has(file) && packages.ownerOf(file) === this.setup.package;
  }

  /** An inherited option is changed where it is set, and a new one goes beside `module`, unless that file serves other packages too. */
  private setOption(config: Tsconfig, path: string[], value: unknown): void {
    const [name = ''] = path;
    const origin = config.origins[name] ?? (name === 'paths' ? undefined : config.origins.module);
    this.set(this.isOwn(origin) ? origin : config.file, ['compilerOptions', ...path], value);
  }

  private set(file: string, path: string[], value: unknown): void {
    getOrCreate(this.byFile, file, (): Settings => new Map()).set(path.join('/'), { path, value });
  }
}

function editOf(file: string, settings: Settings): ConfigEdit {
  const all = [...settings.values()];
  return {
    file,
    step: 'typescript',
    rewrite: (text = '') =>
      all.reduce(
        (edited, { path, value }) =>
          value === undefined ? (removeValue(edited, file, path) ?? edited) : setJson(edited, path, value),
        text,
      ),
    reason: reason('compilerOptionsSet', {
      options: all.map(({ path, value }) => ({
        name: path.filter((key) => key !== 'compilerOptions').join('.'),
        value,
      })),
    }),
  };
}

function editCommands(plan: PlanView, setup: TypeScriptSetup, changesResolution: boolean): ConfigEdit[] {
  const commands = allCommands(plan.program.project, setup.package, 'tsc');
  const edit = (command: Command): ReturnType<typeof withModuleFlags> => {
    if (!buildsEsSyntax(command) && commonJsOutput(command, commands) === undefined)
      return withModuleFlags(command, setup.version);
    // The resolution of nodenext goes with no other module kind.
    const needsResolution =
      changesResolution && !namesFiles(command) && !hasFlag(command, '--moduleResolution');
    return needsResolution ? [insertAfter(command.program, '--moduleResolution node')] : [];
  };
  return rewriteCommands(
    commands.filter((command) => edit(command).length > 0),
    edit,
  ).map((change) => ({
    ...change,
    step: 'typescript',
    reason: reason('compilerFlagsSet'),
  }));
}

function staleOutputs({ program: { project } }: PlanView, { config }: Compilation): Finding[] {
  const outDir = outDirOf(config);
  return outDir && !keepsImports(config) && project.scripts.some(({ path }) => isInside(outDir, path))
    ? [findingIn(config.file, reason('outputIsStale', { folder: project.nameOf(outDir) }))]
    : [];
}

export function configureTypeScript(setup: TypeScriptSetup, plan: PlanView): ToolChanges {
  const isConverted = (module: Module): boolean => plan.converts(module) && !isDeclarationFile(module.path);
  const affected = setup.compilations.filter(({ files }) => [...files].some(isConverted));
  const converted = affected.filter(({ staysCommonJs }) => !staysCommonJs);
  const changes = new ConfigChanges(plan, setup);
  for (const compilation of converted) changes.convert(compilation);
  const changesResolution = [...changes.byFile.values()].some((settings) =>
    settings.has('compilerOptions/moduleResolution'),
  );
  for (const compilation of affected) if (compilation.staysCommonJs) changes.shield(compilation);

  const convertsAny = plan.converting().some((module) => module.package === setup.package);
  const isCompiled = setup.compilations.length === 0 ? convertsAny : affected.length > 0;
  return {
    edits: [
      ...[...changes.byFile].map(([file, settings]) => editOf(file, settings)),
      ...(isCompiled ? editCommands(plan, setup, changesResolution) : []),
    ],
    findings: converted.flatMap((compilation) => staleOutputs(plan, compilation)),
  };
}
