// How each file is reached other than by a request that the graph shows: as an entry point, or by a dynamic reference.
import type { Graph } from '../../graph/index.js';
import type { Module } from '../../graph/module.js';
import type { Settings } from '../../options.js';
import { realPath } from '../../project/disk.js';
import { findCandidates } from './computed-requests.js';
import { isMigration } from './conventions.js';
import { findEntryPoints } from './entry-points.js';
import { type ConfigWord, findMentions, type Mention } from './mentions.js';
import { readNamedFile, readResolved } from './named-files.js';
import { readNamedFolder } from './named-folders.js';
import { findPageScripts } from './pages.js';
import { Roles } from './roles.js';
import { findPathsInData } from './spelled-paths.js';

export { readmesOf } from './documented-entries.js';
export { isApplication, isPublished, leaves } from './entry-points.js';

function findDynamicReferences(roles: Roles, holder: Module): void {
  const { pathStrings = [], pathWords = [], openPaths = [] } = holder.facts ?? {};
  for (const string of [...pathStrings, ...pathWords])
    if (!readNamedFile(roles, holder, string)) readNamedFolder(roles, holder, string);
  for (const string of openPaths) readNamedFolder(roles, holder, string, true);
  for (const edge of holder.edges) {
    readResolved(roles, edge);
    findCandidates(roles, edge);
  }
}

export class FileRoles extends Roles {
  /** The words outside of scripts that name one. */
  readonly mentions: readonly Mention[];
  /** The globs outside of scripts. */
  readonly patterns: readonly ConfigWord[];

  constructor(graph: Graph, settings: Settings) {
    super(graph);
    findEntryPoints(this, settings);
    for (const module of graph.modules) {
      if (isMigration(module.name)) this.pins.set(module, { why: 'migration' });
      findDynamicReferences(this, module);
    }
    for (const link of graph.project.tree.links) {
      const target = graph.scriptAt(realPath(link) ?? '');
      if (target) this.pins.set(target, { why: 'link', file: graph.project.nameOf(link) });
    }
    findPageScripts(this);
    ({ mentions: this.mentions, patterns: this.patterns } = findMentions(this));
    findPathsInData(this, this.mentions);
    for (const { target, place, isRequired, isWritten } of this.mentions) {
      if (isRequired) this.handedOut.add(target);
      if (isWritten) this.writtenByCommand.set(target, place.file);
    }
  }
}
