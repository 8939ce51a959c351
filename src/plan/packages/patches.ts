// Reads: what the project, and the packages that it loads for their effect, assign to other modules.
// Decides: which members may be patched, which a named import would not see.
import { ANY_KEY, type ModuleRequest } from '../../analyze/facts.js';
import { getOrCreate } from '../../base/collections.js';
import type { Edge } from '../../graph/edge.js';
import type { Effect } from '../../program/effects/effects.js';
import type { ProgramAnalysis } from '../../program/index.js';

function subjectOf({ resolution, request }: Edge): string {
  if (resolution.kind === 'missing') return request.specifier ?? '';
  return resolution.kind === 'core' ? resolution.name : resolution.path;
}

/** `require('x');` or `import 'x';` */
const isForEffect = ({ via, require: site, import: declaration }: ModuleRequest): boolean =>
  site?.bare !== undefined ||
  (via === 'import' && declaration?.names.length === 0 && !declaration.namespace && !declaration.star);

export class Patches {
  private readonly program: ProgramAnalysis;
  /** The keys, by core module or path. */
  private readonly patched = new Map<string, Set<string>>();

  constructor(program: ProgramAnalysis) {
    this.program = program;
    for (const module of program.graph.modules) {
      for (const edge of module.edges) this.noteUsage(edge);
      this.noteEffects(program.loadEffects.total(module).effects);
    }
  }

  /** Whether that member of the module that the edge loads may be replaced. */
  changes(edge: Edge, key: string): boolean {
    const keys = this.patched.get(subjectOf(edge));
    return keys !== undefined && (keys.has(key) || keys.has(ANY_KEY));
  }

  /** The members that are assigned to. `ANY_KEY` is among them if the module is handed to code that may patch it. */
  keysOf(edge: Edge): ReadonlySet<string> {
    return this.patched.get(subjectOf(edge)) ?? new Set();
  }

  private note(subject: string, key = ANY_KEY): void {
    getOrCreate(this.patched, subject, () => new Set()).add(key);
  }

  private noteEffects(effects: readonly Effect[]): void {
    for (const { scope, key, write } of effects)
      if (write && scope.startsWith('members:')) this.note(scope.slice('members:'.length), key);
  }

  private noteUsage(edge: Edge): void {
    const { request, target } = edge;
    const { writes, handedOver, called } = request.usage;
    for (const key of writes) this.note(subjectOf(edge), key);
    // `stub(fs, 'readFile')` and `promisifyAll(fs)` patch; `inherits(Emitter)` and `use(plugin)` are given a function.
    if ((handedOver && !called) || request.via === 'mock') this.note(subjectOf(edge));
    for (const name of edge.traits.patchesCore ?? []) this.note(name);
    if (isForEffect(request) && target && !target.file)
      this.noteEffects(this.program.loadEffects.peek(target));
  }
}
