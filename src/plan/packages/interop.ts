// Reads: what each require takes from a core module or a package, and the package's files, which are never run.
// Decides: the import that gives the same, or the reason for a bridge.
import { dirname, join } from 'node:path';
import { ANY_KEY } from '../../analyze/facts.js';
import { getOrCreate } from '../../base/collections.js';
import { isRelative, packageNameOf } from '../../base/paths.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import { type Edge, isJson } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { coreModuleExports, OLDEST_NODE, readsStdinDirectly } from '../../program/packages/core-modules.js';
import { exportsVariable } from '../../program/packages/export-writes.js';
import { realPath } from '../../project/disk.js';
import type { Project } from '../../project/index.js';
import type { FileResolution } from '../../project/resolver.js';
import type { PlanState } from '../state.js';
import { type Access, DEFAULT_ONLY } from './access.js';
import { DualPackageHazard } from './dual-package.js';
import { isWrapper, reasonNotToLoad } from './import-build.js';
import { BuildMatch } from './match-builds.js';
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

/** `const process = require('process');`, alone in its statement. */
function declaresGlobal({ request }: Edge, name: string): boolean {
  const { declaration, names: [first] = [] } = request.require?.declarator ?? {};
  const isAlone = declaration?.topLevel === true && declaration.declarators.length === 1;
  return isAlone && first?.local === name && first.key === undefined;
}

export class PackageInterop {
  private readonly state: PlanState;
  private readonly patches: Patches;
  private readonly matches = new Map<Edge, Access | Reason>();
  private stdinReaders?: Module[];
  readonly dualPackageHazard: DualPackageHazard;

  constructor(state: PlanState) {
    this.state = state;
    this.patches = new Patches(state.program);
    this.dualPackageHazard = new DualPackageHazard(state);
  }

  /** How to import what the edge requires from outside the project, or why that cannot be done. */
  access(edge: Edge): Access | Reason {
    const { resolution, traits } = edge;
    // A module that a tool makes up has names and no default, whatever is installed.
    if (traits.virtual) return { whole: 'namespace', names: new Set(keysInUse(edge)), receiverless: true };
    if (resolution.kind === 'core') return this.coreAccess(edge, resolution.name);
    return resolution.kind === 'missing' ? this.missingAccess(edge) : this.fileAccess(edge, resolution);
  }

  private coreAccess(edge: Edge, name: string): Access | Reason {
    const major = Number(/\d+/.exec(this.state.targetOf(edge.from))?.[0] ?? OLDEST_NODE);
    const isSteady = (key: string): boolean =>
      !this.mayBeReplaced(edge, key) && coreModuleExports(name, key, major);
    const access = { ...DEFAULT_ONLY, names: only(edge, isSteady), compiled: false };
    const isNewImport = edge.request.via === 'require' || edge.from.compilesImports;
    const reader = name === 'process' && isNewImport ? this.stdinReader() : undefined;
    if (!reader) return access;
    return declaresGlobal(edge, name)
      ? { ...access, isGlobal: true }
      : reason('processOpensStdin', { specifier: edge.request.specifier, file: reader.name });
  }

  private stdinReader(): Module | undefined {
    return (this.stdinReaders ??= this.state.modules.filter(readsStdinDirectly))[0];
  }

  private mayBeReplaced(edge: Edge, key: string): boolean {
    return this.patches.changes(edge, key) || this.state.tools.isReplaced(edge);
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
    const { project, exportNames } = this.state.program;
    const { specifier = '' } = edge.request;
    const imported =
      isRelative(specifier) || required.detour
        ? required
        : project.resolver.resolve(specifier, edge.from.path, 'import');
    if (imported.kind !== 'file') return reason('exportedForRequireOnly', { specifier });
    if (required.spelled.endsWith(join('node_modules', `${packageNameOf(specifier)}.js`)))
      return reason('loneFileInNodeModules', { specifier });
    if (isJson(edge) || imported.path.endsWith('.json'))
      return imported.path === required.path ? DEFAULT_ONLY : reason('jsonInOneBuild', { specifier });
    if (!edge.target) return reason('notImportable', { specifier });
    if (exportNames.isTooDeep(imported.path)) return reason('packageTooDeep', { specifier });
    return this.scriptAccess(edge, required.path, imported.path);
  }

  private scriptAccess(edge: Edge, required: string, imported: string): Access | Reason {
    const { exportNames, packages } = this.state.program;
    const { specifier, via } = edge.request;
    const isNewImport = via === 'require' || edge.from.compilesImports;
    if (exportNames.isModule(required) && imported === required) return this.moduleAccess(edge, required);
    if (isNewImport && this.state.tools.bundlerOf(edge.from))
      return this.bundledAccess(edge, required, imported);
    if (isNewImport && packages.callers.needsParent(required))
      return reason('packageLooksAtParent', { specifier });
    return imported === required
      ? this.commonJsAccess(edge, required)
      : this.dualAccess(edge, required, imported);
  }

  private moduleAccess(edge: Edge, path: string): Access {
    const names = this.state.program.exportNames.namesOf(path);
    const aliasesDefault =
      names.has('module.exports') && edge.target?.facts?.esExports.aliasesDefault === true;
    return accessToModule(edge, names, aliasesDefault);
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
      (!this.mayBeReplaced(edge, key) && !exportNames.mayChange(path, key));
    return {
      ...DEFAULT_ONLY,
      names: only(edge, (key) => key !== 'default' && names.has(key) && isSteady(key)),
      compiled: names.has('__esModule'),
    };
  }

  private dualAccess(edge: Edge, required: string, imported: string): Access | Reason {
    const { state } = this;
    const user = isWrapper(state.program, required, imported) ? undefined : this.dualPackageHazard.find(edge);
    if (user) return reason('secondCopy', { specifier: edge.request.specifier, user });
    return reasonNotToLoad(state, edge, imported) ?? this.matchBuilds(edge, required, imported);
  }

  /** A bundler takes the build that `module` names, which Node does not. The import must suit both, since tests run the same file. */
  private bundledAccess(edge: Edge, required: string, imported: string): Access | Reason {
    const { exportNames, project } = this.state.program;
    const { specifier = '' } = edge.request;
    const bundled = project.resolver.resolveAs('bundler', specifier, edge.from.path) ?? imported;
    if (isRelative(specifier) || !exportNames.isModule(bundled)) return this.commonJsAccess(edge, imported);
    const access = this.matchBuilds(edge, required, bundled);
    if ('code' in access || access.whole === 'namespace' || imported !== required) return access;
    const inNode = exportNames.namesOf(required);
    return { ...access, names: new Set([...access.names].filter((key) => inNode.has(key))) };
  }

  private matchBuilds(edge: Edge, required: string, imported: string): Access | Reason {
    const patched = this.state.tools.isReplaced(edge) ? new Set([ANY_KEY]) : this.patches.keysOf(edge);
    return getOrCreate(this.matches, edge, () =>
      new BuildMatch(edge, this.state.program.packages.buildsOf(required, imported), patched).decide(),
    );
  }
}
