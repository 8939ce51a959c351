// Collects the edits by which paths follow the renames, and the renames that something cannot follow.
import type { Edit } from '../../base/edits.js';
import { picomatch } from '../../base/libraries.js';
import { formatLetterOf, relativePath, withFormatLetter } from '../../base/paths.js';
import type { Pin } from '../../diagnostics/catalogue/format.js';
import type { Module } from '../../graph/module.js';
import type { MentionPlan, Renames } from '../plan.js';
import type { PlanState } from '../state.js';

export const SCRIPT = /\.[cm]?[jt]s$/;

/** To picomatch, `!lib/*.js` is all other files. In a list of patterns it takes these out. */
const matcherOf = (glob: string): ((path: string) => boolean) =>
  picomatch(glob.replace(/^!(?!\()/, '').replace(/^(\.|<\w+>)\//, '') || '/', { dot: true });

export class Follower {
  readonly state: PlanState;
  readonly renamed: readonly Module[];
  readonly mentions: MentionPlan[] = [];
  readonly blocked = new Map<Module, Pin>();
  /** The files whose new names an edited .gitignore lets in. */
  readonly admitted = new Set<Module>();
  private readonly renames: Renames;

  constructor(state: PlanState, renames: Renames) {
    this.state = state;
    this.renames = renames;
    this.renamed = [...renames.keys()].flatMap((path) => state.program.graph.scriptAt(path) ?? []);
  }

  isRenamed(path: string): boolean {
    return this.renames.has(path);
  }

  newPathOf({ path }: Module): string {
    return this.renames.get(path)?.to ?? path;
  }

  add(file: string, target: Module, edit: Edit): void {
    this.mentions.push({ file, edits: [edit], format: this.renames.get(target.path)?.format ?? 'commonjs' });
  }

  /** `./a`, `./a.js` and `./lib` become `./a.cjs`, `./a.cjs` and `./lib/index.cjs`. */
  respell(written: string, target: Module, viaFolder = false): string {
    const letter = formatLetterOf(this.newPathOf(target));
    if (viaFolder) return `${written.replace(/\/$/, '')}/index.${letter}js`;
    return SCRIPT.test(written) ? withFormatLetter(written, letter) : `${written}.${letter}js`;
  }

  matchesUnrenamed(glob: string, bases: readonly string[]): boolean {
    const matches = matcherOf(glob);
    return this.state.program.project.scripts.some(
      ({ path }) => !this.isRenamed(path) && bases.some((base) => matches(relativePath(base, path))),
    );
  }

  /** The renamed files that a glob matches now, and would not afterwards. */
  escapees(glob: string, bases: readonly string[]): Module[] {
    const matches = matcherOf(glob);
    const escapes = (module: Module, base: string): boolean =>
      matches(relativePath(base, module.path)) && !matches(relativePath(base, this.newPathOf(module)));
    return this.renamed.filter((module) => bases.some((base) => escapes(module, base)));
  }
}
