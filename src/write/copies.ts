// Copies of files that are about to be overwritten, so that no edit is lost.
import fs from 'node:fs';
import { dirname, join } from 'node:path';

export class Copies {
  /** Made with the first copy. */
  folder: string | undefined;
  private readonly root: string;
  private readonly prefix: string;

  /** `prefix` is how the path of the folder begins. */
  constructor(root: string, prefix: string) {
    this.root = root;
    this.prefix = prefix;
  }

  /** Copies the file at `path` from the root to the same path in the folder, or in a `subfolder` of it. */
  save(path: string, subfolder = ''): void {
    this.folder ??= fs.mkdtempSync(this.prefix);
    const copy = join(this.folder, subfolder, path);
    fs.mkdirSync(dirname(copy), { recursive: true });
    fs.copyFileSync(join(this.root, path), copy);
  }
}
