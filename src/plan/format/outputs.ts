// Reads the tools' outputs, the manifests and the requests. Finds the CommonJS that a build writes, also before the first build.
import { dirname, extname, join, resolve } from 'node:path';
import { isInside, isRelative, spelledPath } from '../../base/paths.js';
import type { Edge, Module } from '../../graph/module.js';
import { leaves } from '../../program/roles/index.js';
import { isFolder } from '../../project/disk.js';
import { type Package, scriptsOf } from '../../project/packages.js';
import { outDirOf } from '../../project/tsconfig.js';
import type { PlanState } from '../state.js';
import { outputAround } from './ownership.js';
import type { Want } from './wants.js';
import { writtenScripts } from './written-scripts.js';

const STARTED = /\bnode(?:mon)?\s+(?:-\S+\s+)*["']?([\w.][\w./-]*)/g;
const BUILDS =
  /build|compile|bundle|transpile|generate|^(dist|package|prepare|prepack|prepublish(Only)?|postinstall)$/;
const DELETED = /\b(?:rm|rimraf|del(?:-cli)?|trash)\s+([^&|;]*)/g;

/** Stands for the files of a folder. */
const anyFileIn = (folder: string): string => join(folder, '*.js');

function requestedPath({ from, request: { specifier, prefix }, resolution }: Edge): string[] {
  if (resolution.kind === 'file') return [resolution.path];
  if (specifier !== undefined) return isRelative(specifier) ? [spelledPath(from.path, specifier)] : [];
  return prefix !== undefined && isRelative(prefix) ? [resolve(dirname(from.path), `${prefix}*.js`)] : [];
}

/** The paths that Node is asked to load, as far as they are no source files. */
function loadedPaths(state: PlanState, owner: Package, modules: readonly Module[]): string[] {
  const { main, bin, exports } = owner.manifest;
  const started = scriptsOf(owner).flatMap(([, script]) =>
    [...script.matchAll(STARTED)].map(([, path = '']) => path),
  );
  const requests = modules
    .filter((module) => state.eligibility.has(module) && !module.file?.frozen)
    .flatMap(({ edges }) =>
      edges.filter(
        ({ target, resolution }) => resolution.kind !== 'core' && (!target || target.file?.frozen),
      ),
    )
    .filter(({ from }) => !state.isOnlyBundled(from));
  const named = [...leaves([main, bin, exports]), ...started].map((path) => resolve(owner.folder, path));
  return [...named, ...requests.flatMap(requestedPath)].filter((path) => /^(\.js)?$/.test(extname(path)));
}

/** The CommonJS of a package that is not in its repository, or that each build writes anew. */
export class BuildOutput {
  readonly wants: Want[];
  private readonly state: PlanState;
  private readonly deleted: string[];
  private readonly hasBuild: boolean;

  constructor(state: PlanState, owner: Package, modules: readonly Module[]) {
    const { project } = state.program;
    this.state = state;
    this.hasBuild = scriptsOf(owner).some(([name]) => BUILDS.test(name));
    this.deleted = scriptsOf(owner)
      .flatMap(([, script]) =>
        [...script.matchAll(DELETED)].flatMap(([, words = '']) => words.split(/[\s"']+/)),
      )
      .filter((word) => /^(\.\/)?\w/.test(word))
      .map((word) => resolve(owner.folder, word.replace(/\/\*+$/, '')));

    const written = state.tools.outputs
      .filter(({ format, path }) => format === 'commonjs' && /^(\.js)?$/.test(extname(path)))
      .map(({ path }) => (extname(path) ? path : anyFileIn(path)));
    const loaded = [...new Set(loadedPaths(state, owner, modules))].flatMap(
      (path) => this.builtFileFor(path) ?? [],
    );
    const isOwn = (path: string): boolean =>
      isInside(owner.folder, path) &&
      !path.includes('node_modules', owner.folder.length) &&
      project.packages.ownerOf(path) === owner;
    // What was an ES module by its package's type stays one.
    const isCommonJsNow = (path: string): boolean =>
      project.packages.scopeOf(dirname(path))?.manifest.type !== 'module';
    this.wants = [
      ...new Set([...written, ...loaded, ...writtenScripts(state, modules).map(({ path }) => path)]),
    ]
      .filter((path) => isOwn(path) && isCommonJsNow(path) && !this.followsSource(path))
      .map((path) => ({ path, format: 'commonjs', strength: 'fixed' }));
  }

  /** Whether a marker there would be missing after a build, or in a fresh clone. */
  losesMarker(folder: string): boolean {
    const { tools, program } = this.state;
    if (!this.wants.some(({ path }) => isInside(folder, path))) return false;
    const emptied = [...this.deleted, ...tools.outputs.flatMap(({ path, emptied }) => (emptied ? path : []))];
    if (!isFolder(folder) || emptied.some((path) => isInside(path, folder))) return true;
    // An ignored folder that is there, and that nothing here builds, keeps a marker as long as it keeps its files.
    const isMade = this.hasBuild || outputAround(this.state, folder) !== undefined;
    return isMade && program.project.tree.isIgnored(join(folder, 'package.json'));
  }

  private builtFileFor(path: string): string | undefined {
    const { project, roles } = this.state.program;
    const existing = roles.scriptFor(path);
    if (existing && !existing.file?.frozen) return undefined;
    const output = outputAround(this.state, path);
    const files = existing ? [existing.path] : extname(path) ? [path] : [`${path}.js`, anyFileIn(path)];
    const isBuilt = (file: string): boolean =>
      output ? output.format !== 'module' : !project.isOwners(file) || project.isBuilt(file);
    return files.find(isBuilt);
  }

  /** A compiler gives each file the format of its source, unless its build is known to write CommonJS. */
  private followsSource(path: string): boolean {
    const { project } = this.state.program;
    if (outputAround(this.state, path)?.format === 'commonjs') return false;
    const isCompiled = project.tsconfigs.some((config) => isInside(outDirOf(config) ?? '\0', path));
    return (
      project.sourceOf(path) !== undefined || (isCompiled && outputAround(this.state, path) === undefined)
    );
  }
}
