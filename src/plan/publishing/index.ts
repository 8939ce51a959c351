// Reads the exports that each file ends with. Under `--pure`, decides how a published package presents them:
// its `exports` map and the examples of its README. Says which files no longer give their value to `require`.
import { join } from 'node:path';
import { compiledName, isDeclarationFile, packageNameOf, relativePath } from '../../base/paths.js';
import { type Finding, findingIn, reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { isPublished, readmesOf } from '../../program/roles/index.js';
import { readText } from '../../project/disk.js';
import { declaredRange, type Package } from '../../project/packages.js';
import type { Outcome } from '../../tools/tool.js';
import { type ExportShapes, hasAlias, hasDefault, hasExports } from '../exports/export-plan.js';
import { hasNoKnownReader } from '../exports/outside-usage.js';
import type { ConfigEdit, FilePlan } from '../plan.js';
import type { PlanState } from '../state.js';
import type { Importable } from './example.js';
import { exportsMap } from './exports-map.js';
import { withExportsMap, withImportConditions } from './manifest.js';
import { publishedFiles } from './published-files.js';
import { rewriteReadme } from './readme.js';

export interface Publishing {
  edits: ConfigEdit[];
  findings: Finding[];
}

/** Fields of package.json that an `exports` map overrides, with the conditions that take their place, in the order that those need. */
const CONDITIONS = {
  types: 'types',
  typings: 'types',
  'react-native': 'react-native',
  browser: 'browser',
  module: 'module',
};

const keyOffset = ({ text = '' }: Package, key: string): number => Math.max(0, text.indexOf(`"${key}"`));

class Publisher {
  readonly result: Publishing = { edits: [], findings: [] };
  private readonly state: PlanState;
  private readonly shapes: ExportShapes;
  private readonly outcome: Outcome;

  constructor(state: PlanState, shapes: ExportShapes, outcome: Outcome) {
    this.state = state;
    this.shapes = shapes;
    this.outcome = outcome;
  }

  plan(): void {
    const { state } = this;
    const { graph, roles } = state.program;
    const changed = new Set<Package>();
    for (const file of this.outcome.files) {
      const module = graph.moduleAt(file.path);
      if (!state.isPure(module) || isDeclarationFile(file.path)) continue;
      this.noteRequireForm(module, file);
      if (roles.public.has(module) && (file.converts || file.esExports.dropsAlias))
        changed.add(module.package);
    }
    for (const owner of [...changed].filter(isPublished)) {
      this.result.findings.push(
        findingIn(owner.file, {
          ...reason('majorRelease', { name: String(owner.manifest.name) }),
          at: keyOffset(owner, 'version'),
        }),
      );
      if (owner.manifest.exports === undefined) this.addExportsMap(owner);
      else this.openToImport(owner);
      this.updateReadmes(owner);
    }
  }

  private noteRequireForm(module: Module, { converts, exports, esExports, facts }: FilePlan): void {
    const { state } = this;
    if (!esExports.dropsAlias && !(converts && hasExports(module) && !hasAlias(exports))) return;
    const at = facts.esExports.aliasStatement?.start ?? facts.exports.references[0]?.start;
    if (state.program.roles.public.has(module))
      this.result.findings.push(state.finding(module, { ...reason('publicFormDropped'), at }));
    else if (hasNoKnownReader(state, module))
      this.result.findings.push(state.finding(module, { ...reason('unusedFormDropped'), at }));
  }

  /** The script that `require` finds for a path in the package, and its name there, which for a compiled one is that of the output. */
  private find(owner: Package, path: string): { module: Module; name: string } | undefined {
    const { graph, project, roles } = this.state.program;
    const base = join(owner.folder, path);
    const module = roles.scriptFor(base);
    const place = [base, `${base}.js`, join(base, 'index.js')].find(
      (file) => module && (graph.scriptAt(file) === module || project.sourceOf(file) === module.path),
    );
    return module && place ? { module, name: relativePath(owner.folder, compiledName(place)) } : undefined;
  }

  private entryOf(owner: Package): ReturnType<Publisher['find']> {
    const { main } = owner.manifest;
    return (typeof main === 'string' ? this.find(owner, main) : undefined) ?? this.find(owner, 'index.js');
  }

  private conditionsOf(
    { manifest }: Package,
    files: readonly string[],
    renamed: (name: string) => string,
    main: string,
  ): Record<string, string> {
    const conditions: Record<string, string> = {};
    const beside = main.replace(/\.js$/, '.d.ts');
    if (!('types' in manifest || 'typings' in manifest) && files.includes(beside))
      conditions.types = `./${beside}`;
    for (const [field, condition] of Object.entries(CONDITIONS)) {
      const value: unknown = Reflect.get(manifest, field);
      if (typeof value !== 'string') continue;
      const name = relativePath('/', join('/', value));
      const endings = condition === 'types' ? ['', '.d.ts', '/index.d.ts'] : ['', '.js', '/index.js'];
      const file = endings.map((ending) => name + ending).find((one) => files.includes(one));
      conditions[condition] ??= `./${renamed(file ?? name)}`;
    }
    return conditions;
  }

  private addExportsMap(owner: Package): void {
    const { state } = this;
    const { folder, manifest } = owner;
    const entry = this.entryOf(owner);
    // With a map, the package's own name would find the package itself, and no longer the older copy that it depends on.
    const dependsOnItself = declaredRange(owner, String(manifest.name)) !== undefined;
    // A map would hide `typesVersions`, whose ranges and patterns no condition can stand for in general.
    if ('typesVersions' in manifest || dependsOnItself) return;
    if (!entry || !state.isPure(entry.module) || !state.endsAsModule(entry.module)) return;

    const renamed = (name: string): string =>
      relativePath(folder, this.outcome.renames.get(join(folder, name))?.to ?? join(folder, name));
    // A tool's config may be published by oversight, and is no path for consumers.
    const isConfig = (name: string): boolean => {
      const module = state.program.graph.scriptAt(join(folder, name));
      return (
        module !== undefined &&
        module !== entry.module &&
        state.tools.loadersOf(module).some(({ ofConfigs }) => ofConfigs)
      );
    };
    const files = publishedFiles(state.program.project, owner, entry.module, entry.name).filter(
      (name) => !isConfig(name),
    );
    const conditions = this.conditionsOf(owner, files, renamed, entry.name);
    const map = exportsMap({ files, main: entry.name, conditions, renamed });
    this.result.edits.push({
      file: owner.file,
      step: 'package-type',
      rewrite: (text) => text && withExportsMap(text, map),
    });
    this.result.findings.push(
      findingIn(owner.file, { ...reason('exportsMapAdded'), at: keyOffset(owner, 'main') }),
    );
  }

  private openToImport(owner: Package): void {
    const isModule = (path: string): boolean => {
      const module = this.find(owner, path)?.module;
      return isDeclarationFile(path) || (module !== undefined && this.state.endsAsModule(module));
    };
    const rewrite = (text: string | undefined): string | undefined =>
      text && withImportConditions(text, isModule);
    if (rewrite(owner.text) === owner.text) return;
    this.result.edits.push({ file: owner.file, step: 'package-type', rewrite });
    this.result.findings.push(
      findingIn(owner.file, { ...reason('conditionOpened'), at: keyOffset(owner, 'exports') }),
    );
  }

  /** How consumers import what they required as `specifier`. Nothing for another package, or for a file that stays CommonJS. */
  private importable(owner: Package, specifier: string): Importable | undefined {
    const { state, shapes } = this;
    const name = String(owner.manifest.name);
    if (packageNameOf(specifier) !== name) return undefined;
    const module = this.moduleFor(owner, specifier);
    if (!module || !state.endsAsModule(module)) return undefined;
    const plan = shapes.planOf(module);
    const own = state.program.exportNames.namesOf(module.path);
    const names = shapes.namesOf(module) ?? (plan.shape === 'value' ? new Set(plan.names) : own);
    const isDefault =
      plan.shape === 'none' ? (module.facts?.esExports.names.has('default') ?? false) : hasDefault(plan);
    return { specifier, hasDefault: isDefault, hasName: (key) => names.has(key) };
  }

  private moduleFor(owner: Package, specifier: string): Module | undefined {
    const { project, roles } = this.state.program;
    const path = specifier.slice(String(owner.manifest.name).length);
    if (owner.manifest.exports === undefined)
      return (path === '' ? this.entryOf(owner) : this.find(owner, path))?.module;
    const found = project.resolver.resolve(specifier, owner.file, 'require');
    return found.kind === 'file' ? roles.scriptFor(found.path) : undefined;
  }

  private updateReadmes(owner: Package): void {
    const lookUp = (specifier: string): Importable | undefined => this.importable(owner, specifier);
    for (const file of readmesOf(owner)) {
      const { rewritten, left } = rewriteReadme(readText(file) ?? '', lookUp);
      for (const at of left)
        this.result.findings.push(findingIn(file, { ...reason('exampleShowsRequire'), at }));
      if (rewritten.length === 0) continue;
      this.result.findings.push(
        findingIn(file, { ...reason('examplesRewritten', { count: rewritten.length }), at: rewritten[0] }),
      );
      this.result.edits.push({
        file,
        step: 'package-type',
        rewrite: (text) => text && rewriteReadme(text, lookUp).text,
      });
    }
  }
}

export function planPublishing(state: PlanState, shapes: ExportShapes, outcome: Outcome): Publishing {
  const publisher = new Publisher(state, shapes, outcome);
  publisher.plan();
  return publisher.result;
}
