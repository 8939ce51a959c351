// Reads: what each require takes from a core module or a package, and the package's files, which are never run.
// Decides: the import that gives the same, or the reason for a bridge.
import { dirname, join } from 'node:path';
import { isRelative, packageNameOf } from '../../base/paths.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import { type Edge, isJson } from '../../graph/edge.js';
import { readsParent } from '../../program/packages/callers.js';
import { coreModuleExports } from '../../program/packages/core-modules.js';
import { exportsVariable } from '../../program/packages/export-writes.js';
import { realPath } from '../../project/disk.js';
import type { Project } from '../../project/index.js';
import type { FileResolution } from '../../project/resolver.js';
import type { PlanState } from '../state.js';
import { type Access, DEFAULT_ONLY } from './access.js';
import { DualPackageHazard } from './dual-package.js';
import { Patches } from './patches.js';

/** The keys that the file reads, or imports by name without using them. */
export const keysInUse = ({ request }: Edge): string[] => [
  ...request.usage.reads,
  ...(request.import?.names.map(({ key }) => key) ?? []),
];

const only = (edge: Edge, accepts: (key: string) => boolean): Set<string> =>
  new Set(keysInUse(edge).filter(accepts));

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
  const { request, target } = edge;
  const isLive = (key: string): boolean => Boolean(request.require && target && exportsVariable(target, key));
  return {
    whole: 'namespace',
    names: only(edge, (key) => names.has(key) && !isLive(key)),
    receiverless: true,
    compiled: names.has('default'),
  };
}

/** Whether an import would find the package as it is spelled, once it is installed: `a` and `a/b.js`, but not `a/b` or `~/b`. */
const isCompletePackagePath = (specifier: string): boolean =>
  !isRelative(specifier) &&
  !/^([/#~]|@\/)/.test(specifier) &&
  (specifier === packageNameOf(specifier) || /\.(c?js|json)$/.test(specifier));

export class PackageInterop {
  private readonly state: PlanState;
  private readonly patches: Patches;
  readonly dualPackageHazard: DualPackageHazard;

  constructor(state: PlanState) {
    this.state = state;
    this.patches = new Patches(state.program);
    this.dualPackageHazard = new DualPackageHazard(state);
  }

  /** How to import what the edge requires from outside the project, or why that cannot be done. */
  access(edge: Edge): Access | Reason {
    const { resolution } = edge;
    if (resolution.kind === 'core') return this.coreAccess(edge, resolution.name);
    return resolution.kind === 'missing' ? this.missingAccess(edge) : this.fileAccess(edge, resolution);
  }

  private coreAccess(edge: Edge, name: string): Access {
    const isSteady = (key: string): boolean =>
      !this.patches.changes(edge, key) && coreModuleExports(name, key);
    return { ...DEFAULT_ONLY, names: only(edge, isSteady), compiled: false };
  }

  private missingAccess(edge: Edge): Access | Reason {
    const { project, roles } = this.state.program;
    const { specifier = '' } = edge.request;
    const awaitsInstall =
      isCompletePackagePath(specifier) &&
      !roles.rootedRequests.has(edge) &&
      !project.packages.installed(packageNameOf(specifier), dirname(edge.from.path));
    return awaitsInstall || isUnknownNeighbour(project, edge)
      ? DEFAULT_ONLY
      : reason('packageNotFound', { specifier: edge.request.specifier });
  }

  private fileAccess(edge: Edge, required: FileResolution): Access | Reason {
    const { project, exportNames, settings } = this.state.program;
    const { specifier = '' } = edge.request;
    const imported =
      isRelative(specifier) || required.detour
        ? required
        : project.resolver.resolve(specifier, edge.from.path, 'import');
    if (imported.kind !== 'file') return reason('exportedForRequireOnly', { specifier });
    if (required.spelled.endsWith(join('node_modules', `${packageNameOf(specifier)}.js`)))
      return reason('loneFileInNodeModules', { specifier });
    if (isJson(edge))
      return settings.target === 'node18' ? reason('packageJsonOnNode18', { specifier }) : DEFAULT_ONLY;
    if (!edge.target) return reason('notImportable', { specifier });
    if (exportNames.isTooDeep(imported.path)) return reason('packageTooDeep', { specifier });
    if (imported.path !== required.path) return this.dualAccess(edge, required.path, imported.path);
    if (exportNames.isModule(required.path))
      return accessToModule(edge, exportNames.namesOf(required.path), false);
    if (readsParent(edge.target)) return reason('packageLooksAtParent', { specifier });
    return this.commonJsAccess(edge, required.path);
  }

  /** The default import, and by name the members that Node's lexer finds and that never change. */
  commonJsAccess(edge: Edge, path: string): Access {
    const { exportNames } = this.state.program;
    const { require: site, import: declaration } = edge.request;
    if (!site?.member && !site?.declarator?.pattern && !site?.interop && !declaration) return DEFAULT_ONLY;
    const names = exportNames.namesOf(path);
    // An import that is there already has always had its copy.
    const isSteady = (key: string): boolean =>
      (declaration !== undefined && !edge.from.compilesImports) ||
      (!this.patches.changes(edge, key) && !exportNames.mayChange(path, key));
    return {
      ...DEFAULT_ONLY,
      names: only(edge, (key) => key !== 'default' && names.has(key) && isSteady(key)),
      compiled: names.has('__esModule'),
    };
  }

  private dualAccess(edge: Edge, required: string, imported: string): Access | Reason {
    const { exportNames } = this.state.program;
    const { specifier } = edge.request;
    const { isModule, imports } = exportNames.of(imported);
    if (isModule && !exportNames.isDeclaredModule(imported))
      return reason('importBuildUnmarked', { specifier });

    const wraps = imports.some(
      (path) =>
        path === required ||
        (dirname(path) === dirname(required) && !path.endsWith('.mjs') && !exportNames.isModule(path)),
    );
    const user = wraps ? undefined : this.dualPackageHazard.find(edge);
    if (user) return reason('secondCopy', { specifier, user });
    if (!isModule) return this.commonJsAccess(edge, imported);
    const compiled = exportNames.isCompiled(required);
    return (
      this.matchBuilds(edge, compiled, exportNames.namesOf(imported)) ??
      reason('importBuildDiffers', { specifier })
    );
  }

  private matchBuilds(edge: Edge, compiled: boolean, imported: ReadonlySet<string>): Access | undefined {
    const { usage } = edge.request;
    const names = only(edge, (key) => imported.has(key) && (key !== 'default' || compiled));
    const asNamespace: Access = { whole: 'namespace', names, receiverless: false, compiled };
    const asDefault: Access = { ...DEFAULT_ONLY, names };
    const isPatched = this.patches.changesAny(edge);
    const allNamed = [...usage.reads].every((key) => names.has(key));
    // A default of the import build stands for the whole value only where the require build has no default of its own.
    const defaultIsWhole = imported.has('default') && (!compiled || usage.called);
    const needsObject = usage.whole || isPatched || !allNamed || usage.methods.size > 0;
    if (defaultIsWhole && needsObject) return isPatched ? DEFAULT_ONLY : asDefault;
    const isWritten = usage.writes.size > 0 || (isPatched && usage.handedOver);
    return allNamed && !usage.called && !isWritten ? asNamespace : undefined;
  }
}
