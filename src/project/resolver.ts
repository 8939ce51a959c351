// Finds the file that a specifier means, under the rules of `require` and of `import`.
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { NapiResolveOptions, ResolverFactory } from 'oxc-resolver';
import { getOrCreate } from '../base/collections.js';
import { oxcResolver } from '../base/libraries.js';
import {
  isDeclarationFile,
  isRelative,
  isTypeScript,
  packageNameOf,
  spelledPath,
  urlToPath,
} from '../base/paths.js';
import { realPath } from './disk.js';
import { declaredRange, type Package, type Packages } from './packages.js';
import { searchPathsOf } from './search-paths.js';
import type { Tree } from './tree.js';
import { sourcePathsOf, type Tsconfig } from './tsconfig.js';

export type Loader = 'require' | 'import';

/** Node's own conditions. `module-sync` lets `require` find an ES module. */
const CONDITIONS = ['node', 'node-addons', 'module-sync'];

/** How others than Node find the file of a package. */
const OTHER_RULES = {
  bundler: {
    conditionNames: ['module', 'import'],
    mainFields: ['module', 'main'],
    extensions: ['.mjs', '.js'],
  },
  /** TypeScript under `nodenext`, in an ES module. */
  types: { conditionNames: ['types', 'node', 'import'] },
  /** TypeScript under `node10`, which knows nothing of `exports`. */
  classicTypes: { exportsFields: [] },
} satisfies Record<string, NapiResolveOptions>;

const TYPE_RULES: NapiResolveOptions = {
  mainFields: ['types', 'typings', 'main'],
  extensions: ['.d.ts'],
  extensionAlias: { '.js': ['.d.ts'], '.mjs': ['.d.mts'], '.cjs': ['.d.cts'] },
};

export interface FileResolution {
  kind: 'file';
  /** The real path. For a file that is yet to be built, that of its source. */
  path: string;
  /** The path through any symbolic links, from which a specifier is spelled. */
  spelled: string;
  /** Node would not find it: it takes an alias or a search path, or a file system that ignores case. */
  detour?: 'alias' | 'case';
}

export type Resolution = { kind: 'core'; name: string } | { kind: 'missing' } | FileResolution;

const MISSING: Resolution = { kind: 'missing' };
const NODE_EXTENSIONS = ['.js', '.json', '.node'];
/** What compilers and bundlers try as well. */
const BUILD_EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.json', '.d.ts'];
const COMPILED_FROM = {
  '.js': ['.ts', '.tsx', '.js', '.d.ts'],
  '.mjs': ['.mts', '.mjs', '.d.mts'],
  '.cjs': ['.cts', '.cjs', '.d.cts'],
};

export class Resolver {
  private readonly tree: Tree;
  private readonly packages: Packages;
  private readonly tsconfigOf: (file: string) => string | undefined;
  private readonly tsconfigs: readonly Tsconfig[];
  private base?: ResolverFactory;
  private readonly factories = new Map<string, ResolverFactory>();
  private readonly cache = new Map<string, Resolution>();
  private readonly searchPaths = new Map<Package, string[]>();
  private byLowerCase?: Map<string, string>;

  constructor(
    tree: Tree,
    packages: Packages,
    tsconfigOf: (file: string) => string | undefined,
    tsconfigs: readonly Tsconfig[] = [],
  ) {
    this.tsconfigs = tsconfigs;
    this.tree = tree;
    this.packages = packages;
    this.tsconfigOf = tsconfigOf;
  }

  /** Finds what the project means, so an `import` may lack its extension too. */
  resolve(specifier: string, from: string, loader: Loader): Resolution {
    if (specifier.startsWith('node:') || isBuiltin(specifier))
      return { kind: 'core', name: specifier.replace(/^node:/, '') };
    const key = `${dirname(from)}\0${specifier}\0${loader}${isTypeScript(from)}`;
    return getOrCreate(this.cache, key, () => {
      const asPath = this.find(specifier, from, loader);
      return asPath.kind === 'missing' && loader === 'import' && /[%?#]/.test(specifier)
        ? this.find(urlToPath(specifier), from, loader)
        : asPath;
    });
  }

  /** The real path of what a bare specifier means to a bundler, or of its declarations. */
  resolveAs(rules: keyof typeof OTHER_RULES, specifier: string, from: string): string | undefined {
    const factory = getOrCreate(this.factories, rules, () =>
      this.factoryWith({ ...(rules === 'bundler' ? {} : TYPE_RULES), ...OTHER_RULES[rules] }),
    );
    const { path } = factory.sync(dirname(from), specifier);
    return path !== undefined && (rules === 'bundler' || isDeclarationFile(path)) ? path : undefined;
  }

  private find(specifier: string, from: string, loader: Loader): Resolution {
    if (specifier === '' || specifier.includes('\0')) return MISSING;
    const local = isRelative(specifier) || isAbsolute(specifier);
    const listed = local ? this.listed(specifier, from) : undefined;
    if (listed) return this.file(listed);
    const styles = local && isTypeScript(from) ? (['build', 'node'] as const) : (['node', 'build'] as const);
    for (const style of styles) {
      const found = this.ask(specifier, from, loader, style);
      if (found) return this.file(found);
    }
    if (!local) return this.byAlias(specifier, from, loader);
    const path = spelledPath(from, specifier);
    return this.unbuilt(path) ?? this.byCase(path);
  }

  private byAlias(specifier: string, from: string, loader: Loader): Resolution {
    const aliased =
      this.moduleAlias(specifier, from) ??
      this.tsconfigPath(specifier, from, loader) ??
      this.inSearchPaths(specifier, from);
    if (!aliased) return MISSING;
    // `paths` that lead to a package's declarations only tell the compiler where they are.
    const isTypesOnly = isDeclarationFile(aliased) && aliased.includes('node_modules');
    return this.file(aliased, isTypesOnly ? undefined : 'alias');
  }

  /** Nearly every specifier names a listed file, with or without `.js`, and then the disk need not be asked. */
  private listed(specifier: string, from: string): string | undefined {
    const namesFolder = /(^|\/)\.{0,2}$/.test(specifier);
    if (namesFolder || isTypeScript(from) || this.tree.links.length > 0) return undefined;
    const plain = spelledPath(from, specifier);
    return [plain, `${plain}.js`].find((path) => this.tree.files.has(path));
  }

  private file(spelled: string, detour?: 'alias' | 'case'): Resolution {
    return {
      kind: 'file',
      spelled,
      path: this.tree.files.has(spelled) ? spelled : (realPath(spelled) ?? spelled),
      detour,
    };
  }

  private ask(
    specifier: string,
    from: string,
    loader: Loader,
    style: 'node' | 'build',
    tsconfig?: string,
  ): string | undefined {
    const folder = dirname(from);
    // The library reads `?` as the start of a query; to Node's `require` it is a letter.
    if (specifier.includes('?'))
      return ['', ...NODE_EXTENSIONS, '/index.js']
        .map((end) => resolve(folder, specifier + end))
        .find((path) => this.tree.files.has(path));
    const factory = getOrCreate(this.factories, [loader, style, tsconfig].join(), () => {
      const options: NapiResolveOptions = {
        conditionNames: [...CONDITIONS, loader],
        symlinks: false,
        extensions: NODE_EXTENSIONS,
      };
      if (style === 'build')
        Object.assign(options, { extensions: BUILD_EXTENSIONS, extensionAlias: COMPILED_FROM });
      if (tsconfig) options.tsconfig = { configFile: tsconfig };
      return this.factoryWith(options);
    });
    const { path } = factory.sync(folder, /(^|\/)\.\.?$/.test(specifier) ? `${specifier}/` : specifier);
    // For a `#` that is no part of any name, the library answers with a fragment on the path.
    return path && specifier.includes('#', 1) && !realPath(path) ? undefined : path;
  }

  private factoryWith(options: NapiResolveOptions): ResolverFactory {
    this.base ??= new (oxcResolver().ResolverFactory)({});
    return this.base.cloneWithOptions(options);
  }

  /** Where scripts set different folders, the name must find one file in all of them. */
  private inSearchPaths(specifier: string, from: string): string | undefined {
    const owner = this.packages.ownerOf(from);
    if (!this.tree.files.has(from) || declaredRange(owner, packageNameOf(specifier)) !== undefined)
      return undefined;
    const found = getOrCreate(this.searchPaths, owner, () =>
      this.packages.lineage(owner).flatMap(searchPathsOf),
    )
      .flatMap((folder) => this.ask(join(folder, specifier), from, 'require', 'node') ?? [])
      .filter((path) => this.tree.files.has(path) && !this.tree.isIgnored(path));
    return new Set(found).size === 1 ? found[0] : undefined;
  }

  /** `_moduleAliases` of the module-alias package. */
  private moduleAlias(specifier: string, from: string): string | undefined {
    for (const { folder, manifest } of this.packages.lineage(this.packages.ownerOf(from))) {
      const aliases = Object.entries(manifest._moduleAliases ?? {}).sort(([a], [b]) => b.length - a.length);
      const [alias, target] =
        aliases.find(([name]) => specifier === name || specifier.startsWith(`${name}/`)) ?? [];
      if (alias !== undefined)
        return this.ask(join(folder, String(target), specifier.slice(alias.length)), from, 'require', 'node');
    }
    return undefined;
  }

  private tsconfigPath(specifier: string, from: string, loader: Loader): string | undefined {
    const tsconfig = this.tsconfigOf(from);
    return tsconfig && this.ask(specifier, from, loader, 'build', tsconfig);
  }

  /** In a fresh clone, `lib/cli.js` is not there yet, but a tsconfig says that `src/cli.ts` will be compiled to it. */
  private unbuilt(path: string): Resolution | undefined {
    const { main } = this.packages.at(resolve(path))?.manifest ?? {};
    const mains = typeof main === 'string' ? [join(path, main), join(path, `${main}.js`)] : [];
    for (const spelled of [path, `${path}.js`, ...mains, join(path, 'index.js')]) {
      const sources = /\.[cm]?js$/.test(spelled) ? sourcePathsOf(this.tsconfigs, spelled) : [];
      const source = sources.find((one) => this.tree.files.has(one));
      if (source) return { kind: 'file', spelled, path: source };
    }
    return undefined;
  }

  private byCase(path: string): Resolution {
    this.byLowerCase ??= new Map([...this.tree.files].map((file) => [file.toLowerCase(), file]));
    const found = ['', '.js', '.json', '/index.js']
      .map((end) => this.byLowerCase?.get(resolve(path + end).toLowerCase()))
      .find(Boolean);
    return found ? this.file(found, 'case') : MISSING;
  }
}
