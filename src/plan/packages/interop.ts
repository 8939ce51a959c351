// How a require of a core module or a package can be written as an import. Packages are read, never run.
import { dirname, join } from 'node:path';
import { ANY_KEY } from '../../analyze/facts.js';
import { getOrCreate } from '../../base/collections.js';
import { isRelative, packageNameOf } from '../../base/paths.js';
import type { Reason } from '../../diagnostics/index.js';
import { type Edge, isJson, quoted } from '../../graph/edge.js';
import type { Effect } from '../../program/effects/effects.js';
import { coreModuleExports } from '../../program/packages/core-modules.js';
import { realPath } from '../../project/disk.js';
import type { Project } from '../../project/index.js';
import type { PlanState } from '../state.js';
import { type Access, DEFAULT_ONLY } from './access.js';
import { DualPackageHazard } from './dual-package.js';

/** The keys that the file reads, or imports by name without using them. */
export const keysInUse = ({ request }: Edge): string[] => [
  ...request.usage.reads,
  ...(request.import?.names.map(({ key }) => key) ?? []),
];

const only = (edge: Edge, offered: (key: string) => boolean): Set<string> =>
  new Set(keysInUse(edge).filter(offered));
const subjectOf = ({ resolution, request }: Edge): string =>
  resolution.kind === 'core'
    ? resolution.name
    : resolution.kind === 'file'
      ? resolution.path
      : (request.specifier ?? '');

/** Text that is converted with no file behind it has no neighbours to look at. */
export const isUnknownNeighbour = ({ lone }: Project, { resolution, request }: Edge): boolean =>
  lone !== undefined &&
  resolution.kind === 'missing' &&
  isRelative(request.specifier ?? '') &&
  realPath(lone) === undefined;

/** What stands for the value of an ES module that was required. */
export function accessToModule(edge: Edge, names: ReadonlySet<string>, aliasesDefault: boolean): Access {
  if (names.has('module.exports'))
    return { ...DEFAULT_ONLY, whole: aliasesDefault ? 'default' : 'module.exports' };
  // A required member was a copy, where the import of a variable follows its changes.
  const variables = new Set(
    edge.request.require ? edge.target?.text.match(/(?<=\bexport (?:let|var) )[\w$]+/g) : [],
  );
  return {
    whole: 'namespace',
    names: only(edge, (key) => names.has(key) && !variables.has(key)),
    receiverless: true,
    compiled: names.has('default'),
  };
}

export class PackageInterop {
  private readonly state: PlanState;
  private readonly patched = new Map<string, Set<string>>();
  readonly dualPackageHazard: DualPackageHazard;

  constructor(state: PlanState) {
    this.state = state;
    this.dualPackageHazard = new DualPackageHazard(state);
    for (const edge of state.modules.flatMap(({ edges }) => edges)) this.notePatches(edge);
    for (const module of state.modules) this.noteEffects(state.program.loadEffects.total(module).effects);
  }

  private patch(subject: string, key = ANY_KEY): void {
    getOrCreate(this.patched, subject, () => new Set()).add(key);
  }

  private noteEffects(effects: readonly Effect[]): void {
    for (const { scope, key, write } of effects)
      if (write && scope.startsWith('members:')) this.patch(scope.slice('members:'.length), key);
  }

  private notePatches(edge: Edge): void {
    const { request, target } = edge;
    for (const key of request.usage.writes) this.patch(subjectOf(edge), key);
    // `stub(fs, 'readFile')` and `promisifyAll(fs)` patch; `inherits(Emitter)` and `use(plugin)` are given a function.
    if ((request.usage.handedOver && !request.usage.called) || request.via === 'mock')
      this.patch(subjectOf(edge));
    for (const name of edge.traits.patchesCore ?? []) this.patch(name);
    const forEffect =
      request.require?.bare !== undefined ||
      (request.via === 'import' &&
        request.import?.names.length === 0 &&
        !request.import.namespace &&
        !request.import.star);
    if (forEffect && target && !target.file) this.noteEffects(this.state.program.loadEffects.peek(target));
  }

  /** Whether the project may change that export, which a named import would not see. */
  isPatched(edge: Edge, key: string): boolean {
    const keys = this.patched.get(subjectOf(edge));
    return keys !== undefined && (keys.has(key) || keys.has(ANY_KEY));
  }

  /** How to import what the edge requires from outside the project, or why that cannot be done. */
  access(edge: Edge): Access | Reason {
    const { resolution, request, from } = edge;
    const { project, exportNames, settings } = this.state.program;
    const specifier = request.specifier ?? '';
    if (resolution.kind === 'core') {
      const known = (key: string): boolean =>
        !this.isPatched(edge, key) && coreModuleExports(resolution.name, key);
      return { ...DEFAULT_ONLY, names: only(edge, known), compiled: false };
    }
    if (resolution.kind === 'missing') {
      if (isUnknownNeighbour(project, edge)) return DEFAULT_ONLY;
      const isComplete =
        !isRelative(specifier) &&
        !/^([/#~]|@\/)/.test(specifier) &&
        !this.state.program.roles.rootedRequests.has(edge) &&
        (specifier === packageNameOf(specifier) || /\.(c?js|json)$/.test(specifier));
      const installed =
        isComplete && project.packages.installed(packageNameOf(specifier), dirname(from.path));
      return isComplete && !installed
        ? DEFAULT_ONLY
        : {
            code: 'unresolved-require',
            message: `${quoted(edge)} stays: it finds no file, so its full path is unknown.`,
          };
    }

    const imported =
      isRelative(specifier) || resolution.detour
        ? resolution
        : project.resolver.resolve(specifier, from.path, 'import');
    if (imported.kind !== 'file')
      return {
        code: 'require-only',
        message: `${quoted(edge)} stays: the package exports this path for require only.`,
      };
    if (resolution.spelled.endsWith(join('node_modules', `${packageNameOf(specifier)}.js`)))
      return {
        code: 'require-only',
        message: `${quoted(edge)} stays: import does not find a lone file in node_modules.`,
      };
    if (isJson(edge))
      return settings.target === 'node18'
        ? { code: 'require-only', message: `${quoted(edge)} stays: Node 18 cannot import JSON.` }
        : DEFAULT_ONLY;
    if (!edge.target)
      return {
        code: 'require-only',
        message: `${quoted(edge)} stays: import cannot load this kind of file.`,
      };
    if (exportNames.isTooDeep(imported.path))
      return {
        code: 'require-only',
        message: `${quoted(edge)} stays: the package nests too deeply for its exports to be read.`,
      };
    if (imported.path !== resolution.path) return this.dualAccess(edge, resolution.path, imported.path);
    if (exportNames.isModule(resolution.path))
      return accessToModule(edge, exportNames.namesOf(resolution.path), false);
    if (this.asksForParent(edge))
      return {
        code: 'needs-parent',
        message: `${quoted(edge)} stays: the package reads module.parent, which an import does not set.`,
      };
    return this.commonJsAccess(edge, resolution.path);
  }

  commonJsAccess(edge: Edge, path: string): Access {
    const { exportNames } = this.state.program;
    const { require: site, import: declaration } = edge.request;
    if (!site?.member && !site?.declarator?.pattern && !site?.interop && !declaration) return DEFAULT_ONLY;
    const names = exportNames.namesOf(path);
    // An import that is there already has always had its copy.
    const isSteady = (key: string): boolean =>
      (declaration !== undefined && !edge.from.compilesImports) ||
      (!this.isPatched(edge, key) && !exportNames.mayChange(path, key));
    return {
      ...DEFAULT_ONLY,
      names: only(edge, (key) => key !== 'default' && names.has(key) && isSteady(key)),
      compiled: names.has('__esModule'),
    };
  }

  private asksForParent({ target }: Edge): boolean {
    return (
      target !== undefined && target.says(/\bmodule\.parent\b/) && target.facts?.readsParent !== undefined
    );
  }

  private dualAccess(edge: Edge, required: string, imported: string): Access | Reason {
    const { exportNames } = this.state.program;
    const refuse = (why: string): Reason => ({
      code: 'dual-package',
      message: `${quoted(edge)} stays: ${why}.`,
    });
    const { isModule, imports } = exportNames.of(imported);
    if (isModule && !exportNames.isDeclaredModule(imported))
      return refuse('the package does not mark its import build as an ES module');

    const wraps = imports.some(
      (path) =>
        path === required ||
        (dirname(path) === dirname(required) && !path.endsWith('.mjs') && !exportNames.isModule(path)),
    );
    const sharer = wraps ? undefined : this.dualPackageHazard.find(edge);
    if (sharer) return refuse(`${sharer} requires the package too, and an import would load a second copy`);
    if (!isModule) return this.commonJsAccess(edge, imported);
    const compiled = exportNames.isCompiled(required);
    return (
      this.matchBuilds(edge, compiled, exportNames.namesOf(imported)) ??
      refuse('its import build has other exports, or is read-only')
    );
  }

  private matchBuilds(edge: Edge, compiled: boolean, imported: ReadonlySet<string>): Access | undefined {
    const { usage } = edge.request;
    const names = only(edge, (key) => imported.has(key) && (key !== 'default' || compiled));
    const asNamespace: Access = { whole: 'namespace', names, receiverless: false, compiled };
    const asDefault: Access = { ...DEFAULT_ONLY, names };
    const isPatched = this.patched.get(subjectOf(edge))?.size;
    const allNamed = [...usage.reads].every((key) => names.has(key));
    // A default of the import build stands for the whole value only where the require build has no default of its own.
    const defaultIsWhole = imported.has('default') && (!compiled || usage.called);
    if (defaultIsWhole && (usage.whole || isPatched || !allNamed || usage.methods.size > 0))
      return isPatched ? DEFAULT_ONLY : asDefault;
    return allNamed && !usage.called && usage.writes.size === 0 && !(isPatched && usage.handedOver)
      ? asNamespace
      : undefined;
  }
}
