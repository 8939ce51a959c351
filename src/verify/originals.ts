// The verify command may format the sources, as `eslint --fix` does, already in its run on the untouched project.
// The texts from before that run are the ones that a dry run, a failure and undo must give back.
import fs from 'node:fs';
import { extname, join } from 'node:path';
import { encodable } from '../base/encoding.js';
import { relativePath } from '../base/paths.js';
import { readText, sizeOf } from '../project/disk.js';
import { isScript } from '../project/source-file.js';
import { Tree } from '../project/tree.js';
import type { FileChange } from '../result.js';
import { isRegularFile, replaceFile } from '../write/files.js';
import type { Rescue } from '../write/restore.js';

/** Beside scripts, what both a formatter and a conversion may edit. */
const FORMATTED = new Set(['', '.json', '.jsonc', '.json5', '.yml', '.yaml', '.md']);
const MAX_BYTES = 2 ** 20;

export class Originals {
  private readonly root: string;
  /** By the path from the root. After `keepAltered`, only of the files that the command changed. */
  private readonly texts = new Map<string, string>();

  constructor(root: string) {
    const tree = new Tree(root);
    this.root = root;
    for (const file of tree.files) {
      const matters = (FORMATTED.has(extname(file)) || isScript(file)) && !tree.isIgnored(file);
      const text = matters && sizeOf(file) <= MAX_BYTES ? readText(file) : undefined;
      if (text !== undefined) this.texts.set(relativePath(root, file), text);
    }
  }

  /** To be called after the first run of the command. */
  keepAltered(rescue: Rescue): void {
    for (const [path, text] of this.texts) {
      const file = join(this.root, path);
      if (isRegularFile(file) && readText(file) !== text) rescue(path);
      else this.texts.delete(path);
    }
  }

  /** The changes, which are on disk, as changes of the original texts. */
  rebase(changes: readonly FileChange[]): FileChange[] {
    return changes.map((change) => {
      const before = this.texts.get(change.path);
      if (before === undefined || change.kind === 'create') return change;
      const after = change.newPath === undefined ? change.after : readText(join(this.root, change.newPath));
      return { ...change, before, after };
    });
  }

  putBack(paths: Iterable<string>): void {
    for (const path of paths) {
      const [file, text] = [join(this.root, path), this.texts.get(path)];
      if (text === undefined || !isRegularFile(file)) continue;
      const stats = fs.statSync(file);
      replaceFile(file, [encodable(text)], stats.mode & 0o7777, { owner: stats });
    }
  }
}
