// Reads: the requires that stay, and the dependencies of the packages that the project loads.
// Decides: who goes on using the require build of a dual package, so that an import would load a second copy.
import { getOrCreate, reachable } from '../../base/collections.js';
import { packageNameOf } from '../../base/paths.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { Package } from '../../project/packages.js';
import type { PlanState } from '../state.js';
import { mayShareState } from './usage.js';

export class DualPackageHazard {
  private readonly state: PlanState;
  /** The project's requests for files of dependencies. */
  private readonly edges: Edge[];
  private readonly answers = new Map<Module, string | undefined>();
  private readonly installed = new Map<Package, Map<string, Package>>();

  constructor(state: PlanState) {
    this.state = state;
    this.edges = state.modules.flatMap(({ edges }) => edges.filter(({ target }) => target && !target.file));
  }

  /** The name of a file of the project, or of a package that depends on the same copy. */
  find({ target, request }: Edge): string | undefined {
    return (
      target &&
      getOrCreate(
        this.answers,
        target,
        () => this.fileUsing(target) ?? this.packageUsing(target, packageNameOf(request.specifier ?? '')),
      )
    );
  }

  /** The answers change as files are kept. */
  forget(): void {
    this.answers.clear();
  }

  private fileUsing(build: Module): string | undefined {
    return this.edges.find((edge) => edge.target === build && this.state.staysRequire(edge))?.from.name;
  }

  private packageUsing(build: Module, name: string): string | undefined {
    const loaded = new Set<Package>();
    for (const { target } of this.edges)
      if (target && target.package !== build.package) loaded.add(target.package);
    const uses = (at: Package): boolean =>
      at.manifest.type !== 'module' && this.neededBy(at).get(name)?.folder === build.package.folder;
    const users = [...reachable(loaded, (at) => this.neededBy(at).values())].filter(uses);
    // Only a peer is meant to be shared. A plain dependency is its user's own business, unless the project hands things between the two.
    const peer = users.find((at) => name in (at.manifest.peerDependencies ?? {}));
    const neighbour = users.find((at) => loaded.has(at));
    const isShared = neighbour && this.edges.some((edge) => edge.target === build && mayShareState(edge));
    return (peer ?? (isShared ? neighbour : undefined))?.manifest.name;
  }

  /** The installed dependencies and peers of a package, by name. */
  private neededBy(user: Package): Map<string, Package> {
    return getOrCreate(this.installed, user, () => {
      const found = new Map<string, Package>();
      for (const name of Object.keys({ ...user.manifest.dependencies, ...user.manifest.peerDependencies })) {
        const one = this.state.program.project.packages.installed(name, user.folder);
        if (one) found.set(name, one);
      }
      return found;
    });
  }
}
