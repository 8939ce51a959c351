// Lists the project's files once, and knows which of them git ignores.
import { basename, dirname } from 'node:path';
import type { Ignore } from 'ignore';
import { getOrCreate } from '../base/collections.js';
import { withoutBom } from '../base/encoding.js';
import { gitignore } from '../base/libraries.js';
import { childOf, relativePath } from '../base/paths.js';
import { entriesIn, readText } from './disk.js';

const NEVER_READ = new Set([
  'node_modules',
  '.git',
  '.hg',
  '.svn',
  '.yarn',
  '.pnpm-store',
  '.cache',
  '.next',
  '.nuxt',
  '.nyc_output',
  'lcov-report',
]);

function list(root: string): { files: string[]; links: string[] } {
  const [folders, files, links]: [string[], string[], string[]] = [[root], [], []];
  for (const folder of folders) {
    for (const entry of entriesIn(folder)) {
      const kind = entry.isFile()
        ? files
        : entry.isDirectory()
          ? folders
          : entry.isSymbolicLink()
            ? links
            : undefined;
      if (!NEVER_READ.has(entry.name)) kind?.push(childOf(folder, entry.name));
    }
  }
  return { files: files.sort(), links: links.sort() };
}

export class Tree {
  readonly root: string;
  /** Regular files, absolute and sorted. */
  readonly files: ReadonlySet<string>;
  readonly links: readonly string[];
  private readonly rules = new Map<string, Ignore>();
  private readonly ignoredFolders = new Map<string, boolean>();

  /** With `only`, nothing is listed, and that is the one file known. */
  constructor(root: string, only?: string) {
    const { files, links } = only === undefined ? list(root) : { files: [only], links: [] };
    this.root = root;
    this.files = new Set(files);
    this.links = links;
    for (const file of this.files) {
      if (basename(file) === '.gitignore')
        this.rules.set(
          dirname(file),
          gitignore()({ ignorecase: false, allowRelativePaths: true }).add(withoutBom(readText(file) ?? '')),
        );
    }
  }

  isIgnored(path: string, suffix = ''): boolean {
    if (path === this.root || this.rules.size === 0) return false;
    const parent = dirname(path);
    if (getOrCreate(this.ignoredFolders, parent, () => this.isIgnored(parent, '/'))) return true;
    // The nearest .gitignore that has a word on the path decides.
    for (let folder = parent; ; folder = dirname(folder)) {
      const verdict = this.rules.get(folder)?.test(relativePath(folder, path) + suffix);
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      if (folder === this.root) return false;
    }
  }
}
