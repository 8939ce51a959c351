// The compiler options that TypeScript needs for real ES modules.
import type { Project } from '../../../project/index.js';
import { keepsImports, type Tsconfig } from '../../../project/tsconfig.js';
import { isAmong, versionInUse } from '../../../project/versions.js';

export type Options = Tsconfig['options'];

/** These know neither `nodenext` nor `.cts`. */
export const BEFORE_NODENEXT = '<4.7.0';

const versionFor = ({ packages }: Project, file: string): string | undefined =>
  versionInUse(packages, 'typescript', packages.ownerOf(file))?.version;

/** The module kind and resolution that make this version write ES modules for Node. */
export const moduleKinds = (version: string | undefined): { module: string; moduleResolution: string } =>
  isAmong(version, BEFORE_NODENEXT)
    ? { module: 'esnext', moduleResolution: 'node' }
    : { module: 'nodenext', moduleResolution: 'nodenext' };

/**
 * Before TypeScript 6 the default target follows `module`, and that of nodenext is esnext, which emits class fields differently.
 * es2020 is the newest target that emits them as ES5 did. node16 and node18 had es2022.
 */
function targetToPin(options: Options, version: string | undefined): string | undefined {
  if (options.target !== undefined || isAmong(version, '>=6.0.0')) return undefined;
  return /^node/i.test(String(options.module)) ? 'es2022' : 'es2020';
}

/** The options to set so that a project compiled to CommonJS emits ES modules, and otherwise the same code. */
export function moduleOptions(options: Options, version: string | undefined): Options {
  const value = (name: string): string => String(options[name]).toLowerCase();
  if (/^(es|preserve)/.test(value('module'))) return {};
  const changes: Options = {};
  if (!/^node(next|20)$/.test(value('module'))) {
    const { module, moduleResolution } = moduleKinds(version);
    const isImplied = options.moduleResolution === undefined && module === 'nodenext';
    const target = targetToPin(options, version);
    changes.module = module;
    if (!isImplied && value('moduleResolution') !== moduleResolution)
      changes.moduleResolution = moduleResolution;
    if (target) changes.target = target;
  }
  for (const name of ['esModuleInterop', 'allowSyntheticDefaultImports'])
    if (options[name] === false) changes[name] = true;
  // Without nodenext, this is what lets CommonJS be imported by its default.
  if (changes.module === 'esnext' && !options.esModuleInterop) changes.esModuleInterop = true;
  return changes;
}

/** What `module` says once the run is over. */
export function moduleAfter(project: Project, config: Tsconfig | undefined): string {
  if (config && keepsImports(config)) return String(config.options.module);
  return moduleKinds(config && versionFor(project, config.file)).module;
}
