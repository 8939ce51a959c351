// The configs of one package, and the files that each compiles or checks.
import { reachable } from '../../../base/collections.js';
import { isTypeScript } from '../../../base/paths.js';
import type { Module } from '../../../graph/module.js';
import type { ProgramAnalysis } from '../../../program/index.js';
import { isCommonJsBuild, rootsOf, type Tsconfig } from '../../../project/tsconfig.js';
import type { Setup } from '../../tool.js';

export interface Compilation {
  config: Tsconfig;
  files: ReadonlySet<Module>;
  /** It builds CommonJS beside another build, and goes on doing so. */
  staysCommonJs: boolean;
}

export interface TypeScriptSetup extends Setup {
  compilations: Compilation[];
}

function filesOf({ graph, project }: ProgramAnalysis, config: Tsconfig): Set<Module> {
  const isRoot = rootsOf(config);
  const takesJavaScript = Boolean(config.options.allowJs ?? config.options.checkJs);
  // ts-node and test runners apply the nearest tsconfig.json also to files that it leaves out.
  const isServed = ({ path }: Module): boolean => isTypeScript(path) && project.tsconfigOf(path) === config;
  const isSource = (module: Module): boolean => module.file !== undefined && !module.file.frozen;
  return reachable(
    graph.modules.filter((module) => isSource(module) && (isServed(module) || isRoot(module.path))),
    ({ edges }) =>
      edges.flatMap(({ target }) =>
        target && isSource(target) && (takesJavaScript || isTypeScript(target.path)) ? target : [],
      ),
  );
}

const known = new WeakMap<Tsconfig, Compilation>();

export function findCompilations(program: ProgramAnalysis, { package: owner }: Setup): Compilation[] {
  const { tsconfigs, packages } = program.project;
  return tsconfigs
    .filter(({ file }) => packages.ownerOf(file) === owner)
    .map((config) => {
      const compilation = known.get(config) ?? {
        config,
        files: filesOf(program, config),
        staysCommonJs: isCommonJsBuild(config, tsconfigs),
      };
      known.set(config, compilation);
      return compilation;
    });
}
