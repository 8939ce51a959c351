// The project as it lies on disk: its scripts, packages and build settings.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { firstIndex, getOrCreate } from '../base/collections.js';
import { MigrationError } from '../base/errors.js';
import {
  ancestors,
  childOf,
  compiledName,
  isDeclarationFile,
  isInside,
  isTypeScript,
  relativePath,
} from '../base/paths.js';
import type { Settings } from '../options.js';
import { realPath } from './disk.js';
import { looksCompiled } from './generated.js';
import { listedSubmodules } from './git.js';
import { type Package, Packages, scriptsOf } from './packages.js';
import { Resolver } from './resolver.js';
import { matcher, select, type Selection } from './selection.js';
import { isScript } from './source-file.js';
import { Tree } from './tree.js';
import { outDirOf, readTsconfig, sourcePathsOf, type Tsconfig } from './tsconfig.js';

export interface ScriptFile {
  path: string;
  package: Package;
  /** It is among the paths to convert. */
  selected: boolean;
  /** It was named by itself. */
  named: boolean;
  /** It is never rewritten or renamed. */
  frozen?: 'ignored' | 'built' | 'submodule';
}

export class Project {
  readonly root: string;
  readonly tree: Tree;
  readonly packages: Packages;
  readonly resolver: Resolver;
  /** Sorted by path. */
  readonly scripts: ScriptFile[];
  readonly tsconfigs: Tsconfig[];
  readonly selection: Selection;
  readonly lone: string | undefined;
  /** The other repositories below the root, less those that the paths lead into. */
  readonly submodules: readonly string[];
  private readonly buildFolders = new Map<Package, string[]>();
  private readonly sources = new Map<string, string | undefined>();

  /** With `lone`, the project is that one file, which need not exist, and the neighbours that it loads. */
  constructor(root: string, settings: Settings, lone?: string) {
    this.root = root;
    this.lone = lone;
    this.selection =
      lone === undefined
        ? select(settings.paths, settings.cwd)
        : { folders: [], includes: (file) => file === lone, names: (file) => file === lone };
    this.tree = new Tree(root, lone);
    this.packages = new Packages(root);
    this.submodules = this.findSubmodules(settings);
    const paths = [...this.tree.files];
    const scripts = paths.filter((path) => path === lone || isScript(path));
    this.tsconfigs = paths
      .filter((path) => /^[jt]sconfig(\..+)?\.json$/.test(basename(path)) && this.isOwners(path))
      .flatMap((path) => this.tsconfigAt(path, scripts));
    this.resolver = new Resolver(
      this.tree,
      this.packages,
      (file) => this.tsconfigOf(file)?.file,
      this.tsconfigs,
    );

    const leftOut = matcher(settings.ignore, settings.cwd);
    this.scripts = scripts.map((path) => {
      const owner = this.packages.ownerOf(path);

      return {
        path,
        package: owner,
        selected: this.selection.includes(path) && !leftOut(path),
        named: this.selection.names(path),
        frozen: this.whyFrozen(path),
      };
    });
    for (const { selected, frozen, package: owner } of this.scripts) {
      if (selected && !frozen && owner.problem)
        throw new MigrationError('bad-input', `${this.nameOf(owner.file)}: ${owner.problem}`);
    }
  }

  /** The path as reports show it. */
  nameOf(path: string): string {
    return relativePath(this.root, path);
  }

  /** Whether the file is in the owner's repository, and so may be edited. */
  isOwners(path: string): boolean {
    return !this.tree.isIgnored(path) && !this.submodules.some((folder) => isInside(folder, path));
  }

  scriptsBelow(folder: string): ScriptFile[] {
    const { scripts } = this;
    const prefix = childOf(folder, '');
    const pathAt = (index: number): string => scripts[index]?.path ?? '';
    const start = firstIndex(scripts.length, (index) => pathAt(index) >= prefix);
    return scripts.slice(
      start,
      firstIndex(scripts.length, (index) => index >= start && !pathAt(index).startsWith(prefix)),
    );
  }

  tsconfigOf(file: string): Tsconfig | undefined {
    if (this.tsconfigs.length === 0 || file.includes('node_modules', this.root.length)) return undefined;
    for (const folder of ancestors(dirname(file))) {
      const found = this.tsconfigs.find((config) => config.file === join(folder, 'tsconfig.json'));
      if (found) return found;
    }
    return undefined;
  }

  /** The file that a built file is compiled from. */
  sourceOf(built: string): string | undefined {
    return getOrCreate(this.sources, built, () => this.findSource(built));
  }

  private findSource(built: string): string | undefined {
    const beside = [built.replace(/js$/, 'ts'), built.replace(/js$/, 'tsx')];
    return [...sourcePathsOf(this.tsconfigs, built), ...beside].find(
      (path) => path !== built && this.tree.files.has(path),
    );
  }

  /** A broken tsconfig stops the run only if it is needed for a file to convert. */
  private tsconfigAt(path: string, scripts: readonly string[]): Tsconfig[] {
    try {
      return [readTsconfig(path)];
    } catch (error) {
      if (
        scripts.some(
          (file) => isTypeScript(file) && isInside(dirname(path), file) && this.selection.includes(file),
        )
      )
        throw error;
      return [];
    }
  }

  /** A plain folder that holds several repositories is itself none, and they are not its submodules. */
  private findSubmodules({ paths, cwd }: Settings): string[] {
    if (this.lone !== undefined) return [];
    const isRepository = existsSync(join(this.root, '.git'));
    const asked = paths.flatMap((path) => realPath(resolve(cwd, path)) ?? []);
    return [
      ...new Set([...(isRepository ? this.tree.repositories : []), ...listedSubmodules(this.root)]),
    ].filter((folder) => !asked.some((path) => isInside(folder, path)));
  }

  private whyFrozen(path: string): ScriptFile['frozen'] {
    if (this.tree.isIgnored(path)) return 'ignored';
    if (!this.isOwners(path)) return 'submodule';
    return this.isBuilt(path) ? 'built' : undefined;
  }

  /** Whether a compiler writes the file, which need not exist yet. */
  isBuilt(path: string): boolean {
    const owner = this.packages.ownerOf(path);
    const folders = getOrCreate(this.buildFolders, owner, () => {
      const named = scriptsOf(owner).flatMap(([, script]) =>
        [...script.matchAll(/(?:\bbabel\b[^&|;]* -d|--out-?[dD]ir)[ =]([\w./-]+)/g)].map(
          ([, folder = '']) => folder,
        ),
      );
      const outDirs = this.tsconfigs.flatMap((config) => outDirOf(config) ?? []);
      // A folder named dist is taken for output unless the paths say otherwise.
      const dist = this.selection.folders.some((folder) => isInside(join(owner.folder, 'dist'), folder))
        ? []
        : ['dist'];
      return [...dist, ...named, ...outDirs]
        .map((folder) => resolve(owner.folder, folder))
        .filter((folder) => !isInside(folder, owner.folder));
    });
    if (folders.some((folder) => isInside(folder, path)))
      return !this.selection.names(path) && (!isTypeScript(path) || isDeclarationFile(path));
    // Without an outDir, TypeScript writes beside the source. But a hand-written file may share its name too.
    const source = compiledName(path).replace(/js$/, 'ts');
    return source !== path && this.tree.files.has(source) && (isDeclarationFile(path) || looksCompiled(path));
  }
}
