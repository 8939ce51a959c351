// Lists the project's files once, and knows which of them git ignores.
import { basename, dirname, join } from 'node:path';
import fastGlob from 'fast-glob';
import ignore, { type Ignore } from 'ignore';
import { obtain } from '../base/collections.js';
import { withoutBom } from '../base/encoding.js';
import { relativePath } from '../base/paths.js';
import { readText } from './disk.js';

const NEVER_READ = [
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
];

const list = (root: string): fastGlob.Entry[] =>
  fastGlob.sync('**', {
    cwd: root,
    dot: true,
    onlyFiles: false,
    objectMode: true,
    followSymbolicLinks: false,
    suppressErrors: true,
    ignore: [`**/{${NEVER_READ.join(',')}}/**`],
  });

export class Tree {
  readonly root: string;
  /** Regular files, absolute and sorted. */
  readonly files: ReadonlySet<string>;
  readonly links: readonly string[];
  private readonly rules = new Map<string, Ignore>();
  private readonly ignoredFolders = new Map<string, boolean>();

  /** With `only`, nothing is listed, and that is the one file known. */
  constructor(root: string, only?: string) {
    const entries = only === undefined ? list(root) : [];
    const pathsOf = (kind: 'isFile' | 'isSymbolicLink'): string[] =>
      entries
        .filter(({ dirent }) => dirent[kind]())
        .map(({ path }) => join(root, path))
        .sort();
    this.root = root;
    this.files = new Set(only === undefined ? pathsOf('isFile') : [only]);
    this.links = pathsOf('isSymbolicLink');
    for (const file of this.files) {
      if (basename(file) === '.gitignore')
        this.rules.set(dirname(file), ignore({ ignorecase: false, allowRelativePaths: true }).add(withoutBom(readText(file) ?? '')));
    }
  }

  isIgnored(path: string, suffix = ''): boolean {
    if (path === this.root || this.rules.size === 0) return false;
    const parent = dirname(path);
    if (obtain(this.ignoredFolders, parent, () => this.isIgnored(parent, '/'))) return true;
    // The nearest .gitignore that has a word on the path decides.
    for (let folder = parent; ; folder = dirname(folder)) {
      const verdict = this.rules.get(folder)?.test(relativePath(folder, path) + suffix);
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      if (folder === this.root) return false;
    }
  }
}
