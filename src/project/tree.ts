// Lists the project's files once, and knows which of them git ignores.
import { basename, dirname } from 'node:path';
import type { Ignore } from 'ignore';
import { getOrCreate } from '../base/collections.js';
import { childOf, isInside, relativePath } from '../base/paths.js';
import { entriesIn, readText } from './disk.js';
import { repositoryIgnores, rulesOf } from './git.js';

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

function list(root: string): Pick<Tree, 'repositories'> & { files: string[]; links: string[] } {
  const [folders, files, links, repositories]: [string[], string[], string[], string[]] = [
    [root],
    [],
    [],
    [],
  ];
  for (const folder of folders) {
    for (const entry of entriesIn(folder)) {
      const path = childOf(folder, entry.name);
      if (entry.name === '.git' && folder !== root) repositories.push(folder);
      if (NEVER_READ.has(entry.name)) continue;
      if (entry.isFile()) files.push(path);
      else if (entry.isDirectory()) folders.push(path);
      else if (entry.isSymbolicLink()) links.push(path);
    }
  }
  return { files: files.sort(), links: links.sort(), repositories };
}

export class Tree {
  readonly root: string;
  /** Regular files, absolute and sorted. */
  readonly files: ReadonlySet<string>;
  readonly links: readonly string[];
  /** The folders below the root that have a `.git` of their own. */
  readonly repositories: readonly string[];
  private readonly rules = new Map<string, Ignore>();
  private readonly ignoredFolders = new Map<string, boolean>();

  /** With `only`, nothing is listed, and that is the one file known. */
  constructor(root: string, only?: string) {
    const { files, links, repositories } =
      only === undefined ? list(root) : { files: [only], links: [], repositories: [] };
    this.root = root;
    this.files = new Set(files);
    this.links = links;
    this.repositories = repositories;
    for (const text of only === undefined ? repositoryIgnores(root) : []) this.addRules(root, text);
    for (const file of this.files)
      if (basename(file) === '.gitignore') this.addRules(dirname(file), readText(file) ?? '');
  }

  private addRules(folder: string, text: string): void {
    if (!/^[^#\s]/m.test(text)) return;
    const rules = rulesOf(text);
    this.rules.set(folder, this.rules.get(folder)?.add(rules) ?? rules);
  }

  isIgnored(path: string, suffix = ''): boolean {
    if (this.rules.size === 0 || path === this.root || !isInside(this.root, path)) return false;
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
