// Where a project's journals and its lock live.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { ancestors, isInside } from '../base/paths.js';
import { isFolder, readText, realPath } from '../project/disk.js';
import { exists, replaceFile } from './files.js';
import {
  hashOf,
  type Journal,
  type JournalEntry,
  type Origin,
  parseJournal,
  printJournal,
} from './journal.js';

const JOURNAL_NAME = /^run-(\d{6})(\.unfinished)?\.json$/;
const MAX_JOURNALS = 20;
/** Present if `node_modules` exists only because the journals needed it. */
const MADE_FOLDER = 'made-node-modules';

export const isUnfinished = (journal: string): boolean => journal.endsWith('.unfinished.json');

function gitFolder(root: string): string | undefined {
  const dotGit = join(root, '.git');
  if (isFolder(dotGit)) return dotGit;
  // In a worktree or submodule, .git is a file that names the folder.
  const named = /^gitdir: (.+)$/m.exec(readText(dotGit) ?? '')?.[1]?.trim();
  return named !== undefined && isFolder(resolve(root, named)) ? resolve(root, named) : undefined;
}

export class Store {
  readonly root: string;
  readonly folder: string;
  /** Holds a copy while a command runs that may wipe `node_modules`. None in a git repository, which no install touches. */
  private readonly spare: string | undefined;
  private readonly git: string | undefined;

  constructor(root: string) {
    const git = gitFolder(root);
    const modules = join(root, 'node_modules');
    const id = hashOf(root).slice(0, 16);
    const isShared = !isInside(root, realPath(modules) ?? modules);
    this.root = root;
    this.git = git;
    this.folder = git ? join(git, 'cjs2esm') : join(modules, '.cache', 'cjs2esm', isShared ? id : '');
    this.spare = git ? undefined : join(tmpdir(), `cjs2esm-${id}`);
  }

  /** Oldest first. */
  private journals(folder = this.folder): string[] {
    return isFolder(folder)
      ? fs
          .readdirSync(folder)
          .filter((name) => JOURNAL_NAME.test(name))
          .sort()
          .map((name) => join(folder, name))
      : [];
  }

  private ownSpare(): string | undefined {
    const stats = this.spare === undefined ? undefined : fs.lstatSync(this.spare, { throwIfNoEntry: false });
    return stats?.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid) ? this.spare : undefined;
  }

  /** The folders in which a lock may stand. */
  lockFolders(): string[] {
    return [this.folder, this.ownSpare() ?? []].flat();
  }

  /** Differs once another run has written, or been taken back. */
  stamp(): string {
    return this.journals().join();
  }

  /** The journals of all runs that can be taken back, oldest first, also those that only the spare copy still has. */
  pending(): string[] {
    const files = this.lockFolders()
      .toReversed()
      .flatMap((folder) => this.journals(folder));
    const byName = new Map(files.map((file) => [basename(file), file]));
    return [...byName.keys()].sort().flatMap((name) => byName.get(name) ?? []);
  }

  /** The git branch that is checked out. */
  branch(): string | undefined {
    const head = this.git === undefined ? undefined : readText(join(this.git, 'HEAD'));
    return /^ref: refs\/heads\/(.+)/.exec(head ?? '')?.[1];
  }

  open(): void {
    const isNew = this.spare !== undefined && !exists(join(this.root, 'node_modules'));
    fs.mkdirSync(this.folder, { recursive: true });
    if (isNew) fs.writeFileSync(join(this.folder, MADE_FOLDER), '');
  }

  /** Removes the folders of the store if it holds no journal. */
  close(): void {
    if (this.journals().length > 0 || !isFolder(this.folder)) return;
    const top = exists(join(this.folder, MADE_FOLDER)) ? this.root : join(this.root, 'node_modules');
    for (const name of [MADE_FOLDER, '.cjs2esm-tmp']) fs.rmSync(join(this.folder, name), { force: true });
    for (const folder of this.spare === undefined ? [this.folder] : ancestors(this.folder)) {
      if (folder === top || fs.readdirSync(folder).length > 0) return;
      fs.rmdirSync(folder);
    }
  }

  /** Records a run that is about to write, and returns the file. */
  begin(entries: Iterable<JournalEntry>): string {
    const [, last = 0] = JOURNAL_NAME.exec(basename(this.journals().at(-1) ?? '')) ?? [];
    const file = join(this.folder, `run-${String(Number(last) + 1).padStart(6, '0')}.unfinished.json`);
    this.save(file, entries);
    return file;
  }

  save(
    file: string,
    entries: Iterable<JournalEntry>,
    origin: Origin = { time: new Date().toISOString(), branch: this.branch() },
  ): void {
    replaceFile(file, printJournal(entries, origin), 0o600, { durable: true });
  }

  /** Marks a run as done, and returns the new name of its file. */
  finish(file: string): string {
    const finished = file.replace(/\.unfinished\.json$/, '.json');
    for (const old of this.journals().slice(0, -MAX_JOURNALS)) fs.unlinkSync(old);
    fs.renameSync(file, finished);
    return finished;
  }

  read(file: string): Journal {
    return parseJournal(readText(file) ?? '', file);
  }

  /** Waits for a command of the user's, which may wipe `node_modules`. */
  async sheltered<T>(command: () => Promise<T>): Promise<T> {
    this.shelter();
    try {
      return await command();
    } finally {
      this.recover();
    }
  }

  /** Copies the store to where no install reaches. */
  private shelter(): void {
    if (this.spare === undefined) return;
    if (!this.ownSpare()) fs.mkdirSync(this.spare, { mode: 0o700 });
    fs.cpSync(this.folder, this.spare, { recursive: true });
  }

  /** Puts back whatever was wiped since `shelter`, also by a run that was killed. */
  recover(): void {
    const spare = this.ownSpare();
    if (spare === undefined) return;
    fs.mkdirSync(dirname(this.folder), { recursive: true });
    fs.cpSync(spare, this.folder, { recursive: true, force: false });
    fs.rmSync(spare, { recursive: true });
  }
}
