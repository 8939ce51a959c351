// Finds the tools that each package of a project uses, and the readers of their configs.
import { basename } from 'node:path';
import { getOrCreate } from '../base/collections.js';
import type { Module } from '../graph/module.js';
import type { ProgramAnalysis } from '../program/index.js';
import { declaredRange, type Package, scriptsOf } from '../project/packages.js';
import { isAmong, versionInUse } from '../project/versions.js';
import type { ToolReader } from './reader.js';
import type { ConfigFile, Setup, Tool } from './tool.js';

/** Stands for any version that is yet to come. */
const NEWEST = '9999.0.0';

export interface ToolInUse {
  tool: Tool;
  setup: Setup;
}

export const packageOf = (tool: Tool): string => tool.package ?? tool.name;

export const commandsOf = (tool: Tool): readonly string[] =>
  tool.commands ?? [packageOf(tool).replace(/^@.*\//, '')];

/** The last part of each word of the scripts: `mocha` of `node_modules/.bin/mocha`. */
const wordsInScripts = (owner: Package): Set<string> =>
  new Set(scriptsOf(owner).flatMap(([, script]) => script.match(/[^\s/"'&|;()]+(?![^\s"'&|;()])/g) ?? []));

function configReader(program: ProgramAnalysis, tool: Tool, config: ConfigFile, file: Module): ToolReader {
  const version = versionInUse(program.project.packages, packageOf(tool), file.package)?.version;
  const takesModules = isAmong(version, config.takesModules);
  return {
    tool: tool.name,
    version,
    ofConfigs: true,
    reads: (module) => module === file,
    how: config.how,
    exports: config.exports,
    findsMjs: config.findsMjs,
    lacks: takesModules ? [] : ['modules'],
    // A package that does not say which version it uses is taken to have a recent one.
    fixedName: version === undefined ? config.findsRenamed === false : !isAmong(version, config.findsRenamed),
    upgrade:
      takesModules || !isAmong(NEWEST, config.takesModules)
        ? undefined
        : { package: packageOf(tool), version: 'latest' },
  };
}

/** By config file, the tools that read it. */
export function findConfigReaders(
  program: ProgramAnalysis,
  tools: readonly Tool[],
): Map<Module, ToolReader[]> {
  const configs = tools.flatMap((tool) => (tool.configs ?? []).map((config) => ({ tool, config })));
  const anyConfig = new RegExp(configs.map(({ config }) => config.name.source).join('|'), 'i');
  const readers = new Map<Module, ToolReader[]>();
  for (const module of program.graph.modules) {
    const name = basename(module.path).replace(/\.cjs$/, '.js');
    for (const { tool, config } of anyConfig.test(name) ? configs : []) {
      if (config.name.test(name))
        getOrCreate(readers, module, () => []).push(configReader(program, tool, config, module));
    }
  }
  return readers;
}

/** In the order of the registry. */
export function detectTools(
  program: ProgramAnalysis,
  tools: readonly Tool[],
  configReaders: ReadonlyMap<Module, readonly ToolReader[]>,
): ToolInUse[] {
  const { packages } = program.project;
  const owners = new Set(program.graph.modules.map((module) => module.package));
  for (const owner of [...owners])
    for (const around of packages.lineage(owner)) if (!around.isMarker) owners.add(around);

  const words = new Map([...owners].map((owner) => [owner, wordsInScripts(owner)]));
  const hasConfig = (tool: Tool, owner: Package): boolean =>
    [...configReaders].some(
      ([file, readers]) => file.package === owner && readers.some((one) => one.tool === tool.name),
    );
  const uses = (tool: Tool, owner: Package): boolean =>
    declaredRange(owner, packageOf(tool)) !== undefined ||
    commandsOf(tool).some((command) => words.get(owner)?.has(command)) ||
    hasConfig(tool, owner);

  return tools.flatMap((tool) =>
    [...owners].flatMap((owner) => {
      const inUse = uses(tool, owner);
      if (!inUse && !tool.detect) return [];
      const basic: Setup = {
        package: owner,
        version: versionInUse(packages, packageOf(tool), owner)?.version,
      };
      const setup = tool.detect ? tool.detect(basic, program, inUse) : basic;
      return setup ? { tool, setup } : [];
    }),
  );
}
