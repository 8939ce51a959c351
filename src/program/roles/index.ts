// How each file is reached other than by a require that we can see: by consumers, scripts, computed paths and web pages.
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { PathString } from '../../analyze/facts.js';
import { getOrCreate } from '../../base/collections.js';
import { picomatch } from '../../base/libraries.js';
import { compiledName, isInside, isRelative, packageNameOf, relativePath } from '../../base/paths.js';
import type { Pin } from '../../diagnostics/catalogue/format.js';
import type { Edge } from '../../graph/edge.js';
import type { Graph } from '../../graph/index.js';
import type { Module } from '../../graph/module.js';
import type { Settings } from '../../options.js';
import { readText, realPath } from '../../project/disk.js';
import { declaredRange, type Package, scriptsOf } from '../../project/packages.js';
import { matcher } from '../../project/selection.js';
import { isMigration } from './conventions.js';

const STARTS_SCRIPT = /^(fork|Worker|spawn|spawnSync|exec|execSync|execFile|execFileSync|execa)$/;
const LOADS_MODULE = /^(proxyquire|rewire|mock|mockRequire|reRequire|importFresh|decache|requireUncached)$/;
const LOADS_FOLDER = /require|load|readdir|glob(?!al)|include|walk|consign|enrouten/i;
const SOURCE_FOLDERS = ['.', 'src', 'lib', 'app'];
const PAGES = /\.(html?|ejs|hbs|handlebars|njk|pug|jade|mustache)$/;

export const leaves = (value: unknown): string[] =>
  typeof value === 'string'
    ? [value]
    : typeof value === 'object' && value !== null
      ? Object.values(value).flatMap(leaves)
      : [];

export const isPublished = ({ manifest }: Package): boolean =>
  typeof manifest.name === 'string' && manifest.private !== true && manifest.private !== 'true';

const startsProcesses = ({ edges }: Module): boolean =>
  edges.some(({ resolution }) => resolution.kind === 'core' && resolution.name === 'child_process');

/** A string in a script that names another script. */
export interface Naming {
  holder: Module;
  string: PathString;
}

export class FileRoles {
  /** Consumers outside the project load it. */
  readonly public = new Set<Module>();
  /** It is started as a program. */
  readonly scripts = new Set<Module>();
  /** The computed requires and imports that may load each module. */
  readonly computed = new Map<Module, Edge[]>();
  /** Its path is handed to code that may load it. */
  readonly handedOut = new Set<Module>();
  readonly namings = new Map<Module, Naming[]>();
  /** A classic script tag loads it. */
  readonly inPages = new Map<Module, string>();
  readonly pins = new Map<Module, Pin>();
  /** Folders of which every file is loaded, so that a package.json there would be too. */
  readonly listedFolders = new Set<string>();
  /** Loads of a bare name that finds no package, but is a path from a source folder, as under NODE_PATH or a bundler's alias. */
  readonly rootedRequests = new Map<Edge, Module>();
  private readonly graph: Graph;
  private readonly byPrefix = new Map<string, Module[]>();
  private readonly candidates = new Map<Edge, Module[]>();

  constructor(graph: Graph, settings: Settings) {
    this.graph = graph;
    const isPublic = matcher(settings.public, settings.cwd);
    for (const owner of new Set(graph.modules.map((module) => module.package))) this.readManifest(owner);
    for (const module of graph.modules) {
      if (isPublic(module.path)) {
        this.public.add(module);
        this.pins.set(module, { why: 'public' });
      }
      // Nothing is known of who loads a file that is converted by itself.
      if (module.path === graph.project.lone)
        for (const role of [this.public, this.scripts]) role.add(module);
      if (isMigration(module.name)) this.pins.set(module, { why: 'migration' });

      if (/^\uFEFF?#!/.test(module.text) || module.facts?.mainChecks.length) this.scripts.add(module);
      for (const string of module.facts?.pathStrings ?? []) this.readString(module, string);
      for (const edge of module.edges) this.readEdge(edge);
    }
    for (const [module, edges] of this.computed)
      for (const edge of new Set(edges)) getOrCreate(this.candidates, edge, () => []).push(module);
    for (const link of graph.project.tree.links) {
      const target = graph.scriptAt(realPath(link) ?? '');
      if (target) this.pins.set(target, { why: 'link', file: graph.project.nameOf(link) });
    }
    for (const page of graph.project.tree.files)
      if (PAGES.test(page) && !graph.project.tree.isIgnored(page)) this.readPage(page);
  }

  /** The modules that a load may find though it names none. */
  candidatesOf(edge: Edge): Module[] {
    return this.candidates.get(edge) ?? [];
  }

  /** Whether the module may be the first of a program to load. */
  mayStart(module: Module): boolean {
    return this.scripts.has(module) || (module.incoming.length === 0 && !this.computed.has(module));
  }

  /** The script that a path means, as `require` would find it. */
  scriptFor(path: string): Module | undefined {
    const { project } = this.graph;
    const found = ['', '.js', `${sep}index.js`].map((end) => path + end);
    const written = (module: Module | undefined): Module | undefined =>
      module?.file?.frozen ? undefined : module;
    return found
      .map(
        (file) => written(this.graph.scriptAt(file)) ?? this.graph.scriptAt(project.sourceOf(file) ?? file),
      )
      .find(Boolean);
  }

  private modulesFrom(prefix: string): readonly Module[] {
    return getOrCreate(this.byPrefix, prefix, () =>
      this.graph.modules.filter(({ path }) => path.startsWith(prefix)),
    );
  }

  private readManifest(owner: Package): void {
    const { folder, manifest } = owner;
    const named = (paths: string[]): Module[] =>
      paths.flatMap((path) => this.scriptFor(resolve(folder, path)) ?? []);
    const words = scriptsOf(owner).flatMap(([, script]) => script.match(/[^\s"'=;&|]+/g) ?? []);
    for (const module of named([
      ...leaves(manifest.bin),
      ...words.filter((word, index) => /[./]/.test(word) || words[index - 1] === 'node'),
    ]))
      this.scripts.add(module);

    const inline = scriptsOf(owner).flatMap(([, script]) =>
      [...script.matchAll(/require\(\\?['"](\.[^'"\\]*)/g)].map(([, path = '']) => path),
    );
    for (const module of named(inline)) this.handedOut.add(module);

    const patterns = [...leaves(manifest.exports), ...leaves(manifest.imports)].filter((target) =>
      target.includes('*'),
    );
    for (const pattern of patterns) {
      const matches = picomatch(pattern.replace(/^\.\//, '').replace('*', '{*,*/**/*}'), { dot: true });
      for (const module of this.modulesFrom(folder + sep).filter(({ path }) =>
        matches(compiledName(relativePath(folder, path))),
      )) {
        this.pins.set(module, { why: 'exported-pattern', file: 'package.json', pattern });
        if (isPublished(owner) && leaves(manifest.exports).includes(pattern)) this.public.add(module);
      }
    }
    const { browser } = manifest as { browser?: unknown };
    const main =
      manifest.exports === undefined
        ? [typeof manifest.main === 'string' && named([manifest.main])[0] ? manifest.main : 'index.js']
        : leaves(manifest.main);
    if (isPublished(owner))
      for (const module of named([...main, ...leaves(manifest.exports), ...leaves(browser)]))
        this.public.add(module);
  }

  private readString(holder: Module, string: PathString): void {
    const { anchored, callee = '' } = string;
    const { listsFolders = false, filtersByExtension } = holder.facts ?? {};
    const path =
      string.path.includes(' ') && !anchored && !isRelative(string.path)
        ? (string.path.split(' ').at(-1) ?? '')
        : string.path;
    const isOwn =
      anchored || (isRelative(path) && !/\.[cm]?[jt]sx?$/.test(path) && !STARTS_SCRIPT.test(callee));
    const bases = isOwn
      ? [dirname(holder.path)]
      : [dirname(holder.path), holder.package.folder, this.graph.project.root];
    const places = bases.map((base) => resolve(base, path));
    const endings = [
      '',
      ...(isRelative(path) ? ['.js'] : []),
      ...(LOADS_MODULE.test(callee) || STARTS_SCRIPT.test(callee) ? [`${sep}index.js`] : []),
    ];
    const target = places
      .flatMap((place) => endings.map((ending) => this.graph.scriptAt(place + ending)))
      .find(Boolean);
    if (!target && LOADS_MODULE.test(callee) && this.graph.project.packages.at(places[0] ?? '')) return;
    if (target) {
      // A bare `index.js` that nothing starts or lists is as likely a word as a path.
      const isPath =
        anchored || path.includes('/') || callee !== '' || startsProcesses(holder) || listsFolders;
      if (!isPath) return;
      getOrCreate(this.namings, target, () => []).push({ holder, string });
      if (STARTS_SCRIPT.test(callee) || startsProcesses(holder)) this.scripts.add(target);
      else if (target !== holder && (anchored || isRelative(path))) this.handedOut.add(target);
      return;
    }

    const folder = (places[0] ?? '') + sep;
    const loadsComputed = holder.edges.some(({ request }) => request.prefix === '');
    if (callee === 'static')
      for (const module of this.modulesFrom(folder)) this.inPages.set(module, holder.name);
    const lists =
      LOADS_FOLDER.test(callee) ||
      (listsFolders && (loadsComputed || !isInside(folder.slice(0, -1), holder.path)));
    if (!lists || !(anchored || isRelative(path))) return;
    for (const module of this.modulesFrom(folder)) {
      if (module === holder) continue;
      if (loadsComputed || !/^readdir/.test(callee)) this.handedOut.add(module);
      this.pins.set(module, { why: 'listed', file: holder.name });
    }
    if (!filtersByExtension) this.listedFolders.add(folder.slice(0, -1));
  }

  private readEdge(edge: Edge): void {
    const { from, request, target } = edge;
    if (request.via === 'resolve' && target?.file) this.handedOut.add(target);
    if (edge.resolution.kind === 'missing') this.readMissing(edge);
    if (request.prefix === undefined) return;

    const prefixes = isRelative(request.prefix)
      ? [resolve(dirname(from.path), request.prefix) + (/(^|\/)\.{0,2}$/.test(request.prefix) ? sep : '')]
      : [];
    if (prefixes.length === 0) {
      // Of `path.join(root, 'plugins', name)`, the folder's name is all there is to go by.
      const words = from.facts?.computedSegments.get(request.start) ?? [];
      const folders = new Set(this.modulesFrom(from.package.folder + sep).map(({ path }) => dirname(path)));
      prefixes.push(
        ...[...folders].filter((folder) => words.includes(basename(folder))).map((folder) => folder + sep),
      );
    }
    for (const module of prefixes.flatMap((prefix) => this.modulesFrom(prefix))) {
      if (module === from) continue;
      getOrCreate(this.computed, module, () => []).push(edge);
      this.pins.set(module, { why: 'computed', file: from.name });
    }
  }

  private readMissing(edge: Edge): void {
    const {
      from,
      request: { specifier },
    } = edge;
    if (
      specifier === undefined ||
      isRelative(specifier) ||
      declaredRange(from.package, packageNameOf(specifier)) !== undefined
    )
      return;
    const path = specifier.replace(/^[@~#]\/?/, '');
    const target = SOURCE_FOLDERS.map((folder) =>
      this.scriptFor(join(from.package.folder, folder, path)),
    ).find((module) => module && module !== from);
    if (!target) return;
    this.rootedRequests.set(edge, target);
    getOrCreate(this.computed, target, () => []).push(edge);
    this.pins.set(target, { why: 'rooted', file: from.name, specifier });
  }

  private readPage(page: string): void {
    const { project } = this.graph;
    for (const [tag, source = ''] of (readText(page) ?? '').matchAll(
      /\bscript\b[^>\n]*?\bsrc=["']([^"'?#]+)[^>\n]*/g,
    )) {
      if (/type=["']?module/.test(tag) || source.includes('//')) continue;
      const served = source.startsWith('/')
        ? this.graph.modules.find(
            ({ name }) => /^(public|static|www|assets)\//.test(name) && name.endsWith(source),
          )
        : undefined;
      const target = served ?? this.graph.scriptAt(join(dirname(page), source));
      if (target) this.inPages.set(target, project.nameOf(page));
    }
  }
}
