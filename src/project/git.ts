// What git knows beyond the .gitignore files: the other ignore lists, and the submodules.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Ignore } from 'ignore';
import { withoutBom } from '../base/encoding.js';
import { gitignore } from '../base/libraries.js';
import { isFolder, readText } from './disk.js';

/** The folder that holds `info/`. In a worktree or a submodule, `.git` is a file that leads there. */
function commonFolder(root: string): string {
  const dotGit = join(root, '.git');
  const named = isFolder(dotGit) ? undefined : /^gitdir: (.+)$/m.exec(readText(dotGit) ?? '')?.[1];
  const own = named === undefined ? dotGit : resolve(root, named.trim());
  return resolve(own, readText(join(own, 'commondir'))?.trim() ?? '.');
}

/** Only git can tell `core.excludesFile`, since its configs include each other under conditions. */
function personalList(root: string): string {
  const { stdout } = spawnSync('git', ['config', '--path', 'core.excludesFile'], {
    cwd: root,
    encoding: 'utf8',
  });
  const configured = (stdout as string | null)?.trim();
  if (configured) return resolve(root, configured);
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git', 'ignore');
}

/** The texts of the lists that hold for a whole repository. A later one wins. See https://git-scm.com/docs/gitignore. */
export function repositoryIgnores(root: string): string[] {
  if (!existsSync(join(root, '.git'))) return [];
  return [personalList(root), join(commonFolder(root), 'info', 'exclude')].flatMap(
    (file) => readText(file) ?? [],
  );
}

/** The submodules that `.gitmodules` lists, whether or not they are checked out. */
export function listedSubmodules(root: string): string[] {
  const paths = (readText(join(root, '.gitmodules')) ?? '').matchAll(/^\s*path\s*=\s*"?([^"\r\n]+?)"?\s*$/gm);
  return [...paths].map(([, path = '']) => resolve(root, path));
}

/** The rules of a text in the syntax of .gitignore. */
export const rulesOf = (text: string): Ignore =>
  gitignore()({ ignorecase: false, allowRelativePaths: true }).add(withoutBom(text));
