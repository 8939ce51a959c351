// Gives every file its format: by the package's "type", by a marker in a folder, or by its extension.
import { dirname, join } from 'node:path';
import { getOrCreate, groupBy } from '../../base/collections.js';
import {
  formatLetterOf,
  isDeclarationFile,
  isInside,
  isTypeScript,
  packageNameOf,
  withFormatLetter,
} from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { Package } from '../../project/packages.js';
import { outDirOf } from '../../project/tsconfig.js';
import { describedBy } from '../eligibility/declarations.js';
import type { Format, MarkerPlan, Plan } from '../plan.js';
import type { PlanState } from '../state.js';

/** From this many kept files on, a folder that holds nothing else gets a marker in place of renames. */
const MARKER_FROM = 3;
const LOOKS_COMMONJS = /\brequire\(|\bmodule\.exports\b|\bexports(\.|\[)/;

interface Want {
  module: Module;
  format: Format;
  /** It gets its format if that costs nothing, and is never renamed for it. */
  soft: boolean;
}

interface Folder {
  path: string;
  wants: Want[];
  children: Folder[];
  /** What is wanted here and below. */
  below: Want[];
  /** A file that must stay CommonJS under its name, and so decides the format of this folder. */
  anchor?: Module;
  takesMarker: boolean;
}

export interface Layout extends Pick<Plan, 'renames' | 'markers'> {
  /** The packages that get `"type": "module"`. */
  typed: Set<Package>;
  /** The files that are left in a format that they were not written for. */
  stranded: Module[];
}

/** A script that nothing loads and that uses neither syntax works in both formats. */
export const isInert = ({ facts, incoming }: Module): boolean =>
  facts?.commonJs === 'none' && !facts.esSyntax && incoming.length === 0;

/** Whether the next build writes this file, or its folder, in the new format. */
function isRebuilt(state: PlanState, { path }: Module): boolean {
  const { project, graph } = state.program;
  const source = project.sourceOf(path);
  if (source !== undefined && state.endsAsModule(graph.moduleAt(source))) return true;
  const builds = project.tsconfigs.filter(
    (config) => outDirOf(config) !== undefined && isInside(String(outDirOf(config)), path),
  );
  return builds.some(({ file }) =>
    state.modules.some(
      (one) => one.compilesImports && state.converts(one) && isInside(dirname(file), one.path),
    ),
  );
}

function wantOf(state: PlanState, module: Module): Omit<Want, 'module'> | undefined {
  const eligibility = state.eligibility.get(module);
  if (formatLetterOf(module.path) || describedBy(state, module)) return undefined;
  if (eligibility === 'convert' || eligibility === 'module')
    return isInert(module) ? undefined : { format: 'module', soft: false };
  if (eligibility === 'kept') return { format: 'commonjs', soft: module.path.endsWith('x') };
  if (module.format === 'module') return undefined;
  if (module.file?.frozen) {
    if (isRebuilt(state, module) || isDeclarationFile(module.path)) return undefined;
    return eligibility || LOOKS_COMMONJS.test(module.text)
      ? { format: 'commonjs', soft: !eligibility }
      : undefined;
  }
  if (state.endsAsModule(module)) return { format: 'module', soft: true };
  const { facts, unreadable } = module;
  const { roles } = state.program;
  // A page's script that could run under Node too is kept able to, unless that would cost the package its type.
  const mayRunInNode =
    module.incoming.length > 0 ||
    roles.public.has(module) ||
    (facts?.commonJs !== 'none' && dirname(module.path) !== module.package.folder);
  const isUnloadedPage = roles.inPages.has(module) && !mayRunInNode;
  const strictAlready =
    facts &&
    facts.keepReasons.length +
      facts.strict.undeclared.size +
      facts.strict.reserved.length +
      facts.strict.respellings.length ===
      0;
  if (isUnloadedPage || unreadable?.code === 'not-text' || (isInert(module) && strictAlready))
    return undefined;
  return {
    format: 'commonjs',
    soft:
      unreadable?.code === 'parse-error' ||
      Boolean(facts?.esSyntax && !isTypeScript(module.path)) ||
      /x$|\.d\.ts$/.test(module.path),
  };
}

class PackageLayout {
  private readonly state: PlanState;
  private readonly owner: Package;
  private readonly layout: Layout;
  private readonly folders = new Map<string, Folder>();
  /** A file had to be kept, so the plan must be made again. */
  changed = false;

  constructor(state: PlanState, owner: Package, layout: Layout) {
    this.state = state;
    this.owner = owner;
    this.layout = layout;
  }

  private folder(path: string): Folder {
    return getOrCreate(this.folders, path, () => {
      const folder: Folder = {
        path,
        wants: [],
        children: [],
        below: [],
        takesMarker: !this.state.program.roles.listedFolders.has(path),
      };
      if (path !== this.owner.folder) this.folder(dirname(path)).children.push(folder);
      return folder;
    });
  }

  place(modules: readonly Module[]): void {
    const { state, owner } = this;
    const root = this.folder(owner.folder);
    for (const module of modules) {
      const want = wantOf(state, module);
      const folder = this.folder(dirname(module.path));
      if (want) folder.wants.push({ ...want, module });
    }
    this.summarize(root);
    const current = owner.manifest.type === 'module' ? 'module' : 'commonjs';
    const { outExtension } = state.program.settings;
    const converts = modules.some(
      (module) => state.converts(module) && (!formatLetterOf(module.path) || current === 'module'),
    );
    const format = converts && !outExtension && !root.anchor ? 'module' : current;
    if (format !== current) this.layout.typed.add(owner);
    this.assign(root, format, root.anchor);
  }

  private summarize(folder: Folder): void {
    const { state, owner } = this;
    folder.children.forEach((child) => this.summarize(child));
    folder.below = [...folder.wants, ...folder.children.flatMap(({ below }) => below)];
    // Below a marker, `#name` and the package's own name no longer resolve.
    const usesScope = ({ module }: Want): boolean =>
      state.eligibility.has(module) &&
      module.edges.some(
        ({ request: { specifier = '' } }) =>
          specifier.startsWith('#') || packageNameOf(specifier) === owner.manifest.name,
      );
    const hasScope = owner.manifest.imports !== undefined || owner.manifest.exports !== undefined;
    folder.takesMarker &&= !(hasScope && folder.below.some(usesScope));
    folder.anchor =
      folder.wants.find(({ module, format, soft }) => format === 'commonjs' && !soft && state.pinOf(module))
        ?.module ?? folder.children.find(({ anchor, takesMarker }) => anchor && !takesMarker)?.anchor;
  }

  private formatFor(folder: Folder, inherited: Format, marked: Format | undefined): Format {
    const { state } = this;
    if (
      state.program.settings.outExtension ||
      (marked === 'commonjs' && !folder.below.some(({ module }) => state.converts(module)))
    )
      return marked ?? inherited;
    if (!folder.takesMarker) return inherited;
    if (folder.anchor) return 'commonjs';
    if (folder.below.length > 0 && folder.below.every(({ format }) => format === 'commonjs')) {
      const allKept = folder.below.every(({ module }) => state.eligibility.get(module) === 'kept');
      return allKept && folder.below.length < MARKER_FROM ? inherited : 'commonjs';
    }
    return folder.below.some(({ format, soft }) => format === 'module' && !soft)
      ? 'module'
      : (marked ?? inherited);
  }

  private assign(folder: Folder, format: Format, anchor: Module | undefined): void {
    for (const want of folder.wants) if (want.format !== format) this.rename(want, anchor);
    for (const child of folder.children) {
      const existing = this.state.program.project.packages.at(child.path);
      const marked = existing && (existing.manifest.type === 'module' ? 'module' : 'commonjs');
      const own = this.formatFor(child, format, marked);
      const marker: MarkerPlan = {
        file: join(child.path, 'package.json'),
        format: own === format ? undefined : own,
      };
      const stays =
        marked === own &&
        (own !== format || own === 'commonjs' || this.state.program.settings.outExtension !== undefined);
      if (!stays && marker.format !== marked) this.layout.markers.push(marker);
      this.assign(child, own, child.anchor ?? anchor);
    }
  }

  private rename({ module, format, soft }: Want, anchor: Module | undefined): void {
    const { state } = this;
    const pin = state.pinOf(module);
    if (!soft && !pin)
      return void this.layout.renames.set(module.path, {
        to: withFormatLetter(module.path, format === 'module' ? 'm' : 'c'),
        format,
      });
    if (format === 'commonjs') return void this.layout.stranded.push(module);
    const why = { ...reason('cannotBecomeMjs', { anchor: anchor?.name, pin }), causedBy: anchor?.path };
    this.changed = state.keep(module, why) || this.changed;
  }
}

/** A `.cjs` file that was named in the paths becomes `.js` where that means an ES module, and `.mjs` elsewhere. */
function renameNamed(state: PlanState, layout: Layout): void {
  const { packages } = state.program.project;
  for (const module of state.converting().filter(({ path }) => formatLetterOf(path) === 'c')) {
    const scope = packages.scopeOf(dirname(module.path));
    const marker = layout.markers.filter(({ file }) => module.path.startsWith(dirname(file))).at(-1);
    const isModule = marker
      ? marker.format !== 'commonjs'
      : scope?.manifest.type === 'module' || (!scope?.isMarker && layout.typed.has(module.package));
    const plain = withFormatLetter(module.path, '');
    const fits =
      isModule && !state.program.settings.outExtension && !state.program.project.tree.files.has(plain);
    layout.renames.set(module.path, {
      to: fits ? plain : withFormatLetter(module.path, 'm'),
      format: 'module',
    });
  }
}

/** Returns nothing if it had to keep a file, after which the plan must be made again. */
export function planLayout(state: PlanState): Layout | undefined {
  const { project, graph } = state.program;
  const layout: Layout = { renames: new Map(), markers: [], typed: new Set(), stranded: [] };
  if (project.lone !== undefined) return layout;
  let changed = false;
  for (const [owner, modules] of groupBy(
    project.scripts.map(({ path }) => graph.moduleAt(path)),
    (module) => module.package,
  )) {
    if (
      !modules.some(
        (module) =>
          state.converts(module) || (state.eligibility.get(module) === 'kept' && module.format === 'module'),
      )
    )
      continue;
    const planner = new PackageLayout(state, owner, layout);
    planner.place(modules);
    changed ||= planner.changed;
  }
  renameNamed(state, layout);
  for (const module of state.modules) {
    const script = describedBy(state, module);
    const rename = script && layout.renames.get(script.path);
    if (rename && !module.file?.frozen)
      layout.renames.set(module.path, {
        ...rename,
        to: withFormatLetter(module.path, formatLetterOf(rename.to)),
      });
  }
  return changed ? undefined : layout;
}
