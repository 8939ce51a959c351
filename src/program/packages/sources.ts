// The text and tree of any file, read when first asked for.
import type { Scopes } from '../../analyze/scope/scope.js';
import { getOrCreate } from '../../base/collections.js';
import { readText } from '../../project/disk.js';
import type { Project } from '../../project/index.js';
import type { Loader } from '../../project/resolver.js';
import { parseScopes } from './trees.js';

export class Sources {
  readonly project: Project;
  private readonly known: (path: string) => string | undefined;
  private readonly texts = new Map<string, string>();
  private readonly trees = new Map<string, Scopes | undefined>();

  /** `known` gives the text of a file that has been read already. */
  constructor(project: Project, known: (path: string) => string | undefined) {
    this.project = project;
    this.known = known;
  }

  /** Empty for what is no script. */
  text(path: string): string {
    return /\.(json|node)$/.test(path)
      ? ''
      : getOrCreate(this.texts, path, () => this.known(path) ?? readText(path) ?? '');
  }

  tree(path: string): Scopes | undefined {
    return getOrCreate(this.trees, path, () => parseScopes(path, this.text(path)));
  }

  /** The file that the specifier finds, if it is no core module. */
  resolve(specifier: string, from: string, loader: Loader): string | undefined {
    const resolution = this.project.resolver.resolve(specifier, from, loader);
    return resolution.kind === 'file' ? resolution.path : undefined;
  }
}
