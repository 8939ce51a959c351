// Collects the edits of one tool, and shows the project as they would leave it.
import { childOf, isInside } from '../../base/paths.js';
import { type Finding, findingIn, type Reason } from '../../diagnostics/index.js';
import type { ConfigEdit, Renames, TextOf } from '../../plan/plan.js';
import type { Project } from '../../project/index.js';
import type { ToolChanges } from '../tool.js';
import { Snapshot } from './snapshot.js';

export class PendingEdits implements ToolChanges {
  readonly edits: ConfigEdit[] = [];
  readonly findings: Finding[] = [];
  private readonly texts = new Map<string, string>();

  constructor(
    private readonly project: Project,
    private readonly written: TextOf,
    readonly renames: Renames,
  ) {}

  readonly textOf: TextOf = (file) => this.texts.get(file) ?? this.written(file);

  snapshot(): Snapshot {
    return new Snapshot(this.project, this.textOf, this.renames);
  }

  finalPath(file: string): string {
    return this.renames.get(file)?.to ?? file;
  }

  /** `change` gives nothing where it cannot be made. Returns whether it could. */
  edit(file: string, reason: Reason, change: (text: string) => string | undefined): boolean {
    const before = isInside(this.project.root, file) ? this.textOf(file) : undefined;
    const after = before === undefined ? undefined : change(before);
    if (after === undefined) return false;
    if (after === before) return true;
    this.texts.set(file, after);
    // Another tool may edit the file first, so the change is made again on what it finds.
    const rewrite: ConfigEdit['rewrite'] = (text) =>
      text === before ? after : text && (change(text) ?? text);
    this.edits.push({ file, step: 'package-type', reason, rewrite });
    return true;
  }

  report(file: string, reason: Reason): void {
    const { root, packages } = this.project;
    const place = isInside(root, file) ? file : packages.ownerOf(childOf(root, 'package.json')).file;
    this.findings.push(findingIn(place, reason));
  }
}
