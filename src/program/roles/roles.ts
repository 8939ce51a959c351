// The roles that the files of a project can have, and look-ups of files by path. The other files of this folder fill them in.
import { sep } from 'node:path';
import type { PathString } from '../../analyze/facts.js';
import { firstIndex, getOrCreate } from '../../base/collections.js';
import type { Pin } from '../../diagnostics/catalogue/format.js';
import type { Graph } from '../../graph/index.js';
import type { Edge, Module } from '../../graph/module.js';

/** A string in a script that names another script. */
export interface Naming {
  holder: Module;
  string: PathString;
  /** The string surely means that file, and will find it with a new extension. */
  isSure: boolean;
}

/** The files whose path or folder a string hands to other code. `at` is the offset of the string. */
export interface Handover {
  at: number;
  modules: readonly Module[];
}

export class Roles {
  readonly graph: Graph;
  /** Consumers outside the project load it. */
  readonly public = new Set<Module>();
  /** It is started as a program. */
  readonly scripts = new Set<Module>();
  /** The computed requires and imports that may load each module. */
  readonly computed = new Map<Module, Edge[]>();
  /** Its path, or that of its folder, is handed to code that may load it. */
  readonly handedOut = new Set<Module>();
  readonly namings = new Map<Module, Naming[]>();
  /** A script that reads its text, and one that writes it. */
  readonly readBy = new Map<Module, Module>();
  readonly writtenBy = new Map<Module, Module>();
  /** The manifest or shell script with a command that writes it, as in `-o lib/parser.js`. */
  readonly writtenByCommand = new Map<Module, string>();
  /** A classic script tag loads it. */
  readonly inPages = new Map<Module, string>();
  readonly pins = new Map<Module, Pin>();
  /** Folders of which every entry is opened, so that a package.json there would be too. */
  readonly listedFolders = new Set<string>();
  /** Requests for a bare name that finds no package, but is a path from a source folder, as under NODE_PATH or a bundler's alias. */
  readonly rootedRequests = new Map<Edge, Module>();
  private readonly handovers = new Map<Module, Handover[]>();
  private readonly candidates = new Map<Edge, Module[]>();
  private readonly byPath: readonly Module[];

  constructor(graph: Graph) {
    this.graph = graph;
    this.byPath = graph.modules.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** The modules that a request may find though it names none. */
  candidatesOf(edge: Edge): Module[] {
    return this.candidates.get(edge) ?? [];
  }

  addCandidate(edge: Edge, module: Module, pin: Pin): void {
    getOrCreate(this.computed, module, () => []).push(edge);
    getOrCreate(this.candidates, edge, () => []).push(module);
    this.pins.set(module, pin);
  }

  handedOutBy(holder: Module): readonly Handover[] {
    return this.handovers.get(holder) ?? [];
  }

  handOut(holder: Module, at: number, modules: readonly Module[]): void {
    getOrCreate(this.handovers, holder, () => []).push({ at, modules });
    for (const module of modules) this.handedOut.add(module);
  }

  /** Whether the module may be the first of a program to load. */
  mayStart(module: Module): boolean {
    return this.scripts.has(module) || (module.incoming.length === 0 && !this.computed.has(module));
  }

  /** The script that a path means, as `require` would find it. For built code, that is its source. */
  scriptFor(path: string): Module | undefined {
    const { graph } = this;
    for (const ending of ['', '.js', `${sep}index.js`]) {
      const written = graph.scriptAt(path + ending);
      if (written && !written.file?.frozen) return written;
      const found = graph.scriptAt(graph.project.sourceOf(path + ending) ?? path + ending);
      if (found) return found;
    }
    return undefined;
  }

  /** The modules whose paths begin with `prefix`. */
  modulesFrom(prefix: string): readonly Module[] {
    const { byPath } = this;
    const pathAt = (index: number): string => byPath[index]?.path ?? '';
    const start = firstIndex(byPath.length, (index) => pathAt(index) >= prefix);
    const end = firstIndex(byPath.length, (index) => index >= start && !pathAt(index).startsWith(prefix));
    return byPath.slice(start, end);
  }
}
