// Reads what each file wants. Decides how it gets that format: by the package's "type", by a marker in a folder, or by its extension.
import { dirname, join } from 'node:path';
import { getOrCreate, groupBy } from '../../base/collections.js';
import { formatLetterOf, isTypeScript, withFormatLetter } from '../../base/paths.js';
import type { Pin } from '../../diagnostics/catalogue/format.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { Package } from '../../project/packages.js';
import type { Format, Plan } from '../plan.js';
import type { PlanState } from '../state.js';
import { renameCompanions } from './companions.js';
import { markerTest } from './marker-sites.js';
import { BuildOutput } from './outputs.js';
import { isOurMarker, outputAround } from './ownership.js';
import { type Want, wantOf } from './wants.js';

export { isInert } from './wants.js';

/** From this many kept files on, a folder that holds nothing else gets a marker in place of renames. */
const MARKER_FROM = 3;

interface Folder {
  path: string;
  wants: Want[];
  children: Folder[];
  /** What is wanted here and below. */
  below: Want[];
  /** What must stay CommonJS under its name, and so decides the format of this folder. */
  anchor?: Want;
}

export interface Layout extends Pick<Plan, 'renames' | 'markers'> {
  /** The packages that get `"type": "module"`. */
  typed: Set<Package>;
  /** The packages that cannot get it, with the path that holds each back. */
  untyped: Map<Package, Want>;
  /** The files that are left in a format that they were not written for. */
  stranded: Module[];
}

const formatOf = ({ manifest }: Package): Format => (manifest.type === 'module' ? 'module' : 'commonjs');

class PackageLayout {
  /** A file had to be kept, so the plan must be made again. */
  changed = false;
  private readonly state: PlanState;
  private readonly owner: Package;
  private readonly modules: readonly Module[];
  private readonly layout: Layout;
  private readonly folders = new Map<string, Folder>();
  private readonly takesMarker: (folder: string) => boolean;

  constructor(state: PlanState, owner: Package, modules: readonly Module[], layout: Layout) {
    const output = new BuildOutput(state, owner, modules);
    const isHarmless = markerTest(state, owner, modules);
    this.state = state;
    this.owner = owner;
    this.modules = modules;
    this.layout = layout;
    this.takesMarker = (folder) => isHarmless(folder) && !output.losesMarker(folder);
    for (const module of modules) this.folder(dirname(module.path));
    for (const want of [...modules.flatMap((module) => wantOf(state, module) ?? []), ...output.wants])
      this.folder(dirname(want.path)).wants.push(want);
  }

  place(): void {
    const { state, owner } = this;
    const root = this.folder(owner.folder);
    this.summarize(root);
    // One marker for the sources of a bundler is tidy. Where they fill several folders, the package stays without a type.
    const bundled = root.children.flatMap(
      ({ below }) =>
        below.find(({ module, strength }) => strength === 'fixed' && module && state.isOnlyBundled(module)) ??
        [],
    );
    if (bundled.length > 1) root.anchor ??= bundled[0];
    // A `.cjs` file that is converted by itself is no reason to give the package a type, unless all CommonJS is to go.
    const needsType = (module: Module): boolean =>
      state.converts(module) && (!formatLetterOf(module.path) || state.isPure(module));
    const wantsType =
      formatOf(owner) === 'commonjs' && !state.program.settings.outExtension && this.modules.some(needsType);
    if (wantsType && root.anchor) this.layout.untyped.set(owner, root.anchor);
    else if (wantsType) this.layout.typed.add(owner);
    this.assign(root, this.layout.typed.has(owner) ? 'module' : formatOf(owner), root.anchor);
  }

  private folder(path: string): Folder {
    return getOrCreate(this.folders, path, () => {
      const folder: Folder = { path, wants: [], children: [], below: [] };
      if (path !== this.owner.folder) this.folder(dirname(path)).children.push(folder);
      return folder;
    });
  }

  private markerIn({ path }: Folder): Package | undefined {
    return this.state.program.project.packages.at(path);
  }

  private summarize(folder: Folder): void {
    folder.children.forEach((child) => this.summarize(child));
    folder.below = [...folder.wants, ...folder.children.flatMap(({ below }) => below)];
    const holdsParent = (child: Folder): boolean =>
      child.anchor !== undefined && !this.markerIn(child) && !this.takesMarker(child.path);
    folder.anchor =
      folder.wants.find(({ strength }) => strength === 'fixed') ?? folder.children.find(holdsParent)?.anchor;
  }

  /** Whether the folder's marker stays as it is: it is the owner's, or nothing below it changes. */
  private keepsMarker(folder: Folder, marker: Package): boolean {
    const { state } = this;
    const { project, settings } = state.program;
    const isNeeded = ({ module, format }: Want): boolean =>
      !module || format === 'commonjs' || !state.isPure(module);
    const changesBelow =
      folder.below.some(({ module }) => state.converts(module)) ||
      (!folder.below.some(isNeeded) && folder.below.length > 0);
    const isUntouched = formatOf(marker) === 'commonjs' && !changesBelow;
    return settings.outExtension !== undefined || isUntouched || !isOurMarker(project, marker);
  }

  private formatFor(folder: Folder, inherited: Format, marker: Package | undefined): Format {
    const { state } = this;
    if (state.program.settings.outExtension || (!marker && !this.takesMarker(folder.path))) return inherited;
    if (folder.anchor) return 'commonjs';
    if (folder.below.length > 0 && folder.below.every(({ format }) => format === 'commonjs')) {
      const allKept = folder.below.every(({ module }) => module && state.eligibility.get(module) === 'kept');
      return allKept && folder.below.length < MARKER_FROM && !marker ? inherited : 'commonjs';
    }
    if (folder.below.some(({ format, strength }) => format === 'module' && strength !== 'soft'))
      return 'module';
    return marker ? formatOf(marker) : inherited;
  }

  /** Plans the marker of a folder, and returns its format. */
  private mark(folder: Folder, inherited: Format): Format {
    const marker = this.markerIn(folder);
    if (marker && this.keepsMarker(folder, marker)) return formatOf(marker);
    const own = this.formatFor(folder, inherited, marker);
    const file = join(folder.path, 'package.json');
    const stays = marker && formatOf(marker) === own && (own !== inherited || own === 'commonjs');
    // Under `"type": "commonjs"`, a bundler refuses `import` and `export`.
    const isBundled = (): boolean =>
      folder.below.some(
        ({ module }) => module && (this.state.isOnlyBundled(module) || this.state.tools.bundlerOf(module)),
      );
    if (own !== inherited && !stays)
      this.layout.markers.push({ file, format: own === 'commonjs' && isBundled() ? 'none' : own });
    else if (marker && !stays) this.layout.markers.push({ file, format: undefined });
    return own;
  }

  private assign(folder: Folder, format: Format, anchor: Want | undefined): void {
    for (const want of folder.wants) {
      const { module } = want;
      if (module && (want.format !== format || formatLetterOf(module.path)))
        this.rename(want, module, format, anchor);
    }
    for (const child of folder.children) this.assign(child, this.mark(child, format), child.anchor ?? anchor);
  }

  /** A `.cjs` file becomes `.js` where that means an ES module and the name is free. */
  private newName({ path, format }: Want, around: Format): string {
    const { project, settings } = this.state.program;
    const plain = withFormatLetter(path, '');
    if (format === around && !settings.outExtension && !project.tree.files.has(plain)) return plain;
    return withFormatLetter(path, format === 'module' ? 'm' : 'c');
  }

  /** As `.mts`, a source would no longer compile to the CommonJS that holds its folder back. */
  private pinOfCompiled({ path, format }: Want, anchor: Want | undefined): Pin | undefined {
    const isOutput = anchor !== undefined && outputAround(this.state, anchor.path) !== undefined;
    return isOutput && format === 'module' && isTypeScript(path) ? { why: 'compiled' } : undefined;
  }

  private rename(want: Want, module: Module, around: Format, anchor: Want | undefined): void {
    const { state, layout } = this;
    const { format, strength } = want;
    const pin = state.pinOf(module) ?? this.pinOfCompiled(want, anchor);
    // With no `"type"` around it, a bundler takes an ES module under its old name.
    const needsNoFormat =
      format === 'module' && state.isOnlyBundled(module) && module.package.manifest.type !== 'commonjs';
    if (pin && needsNoFormat && !formatLetterOf(module.path)) return;
    if (strength === 'firm' && !pin)
      layout.renames.set(module.path, { to: this.newName(want, around), format });
    else if (format === 'commonjs') layout.stranded.push(module);
    else {
      const why = formatLetterOf(module.path)
        ? reason('cannotLeaveCjs', { pin })
        : {
            ...reason('cannotBecomeMjs', {
              anchor: anchor && state.program.project.nameOf(anchor.path),
              pin,
            }),
            causedBy: anchor?.module?.path,
          };
      this.changed = state.keep(module, why) || this.changed;
    }
  }
}

/** Returns nothing if it had to keep a file, after which the plan must be made again. */
export function planLayout(state: PlanState): Layout | undefined {
  const { project, graph } = state.program;
  const layout: Layout = {
    renames: new Map(),
    markers: [],
    typed: new Set(),
    untyped: new Map(),
    stranded: [],
  };
  if (project.lone !== undefined) return layout;
  const mayChange = (module: Module): boolean =>
    state.converts(module) ||
    (state.eligibility.get(module) === 'kept' && module.format === 'module') ||
    (state.eligibility.get(module) === 'module' && state.isPure(module));
  const scripts = project.scripts.map(({ path }) => graph.moduleAt(path));
  let changed = false;
  for (const [owner, modules] of groupBy(scripts, (module) => module.package)) {
    if (!modules.some(mayChange)) continue;
    const planner = new PackageLayout(state, owner, modules, layout);
    planner.place();
    changed ||= planner.changed;
  }
  renameCompanions(state, layout.renames);
  return changed ? undefined : layout;
}
