import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ancestors, isInside } from '../base/paths.js';
import { isFolder, readText, realPath } from './disk.js';
import { isMarkerText } from './markers.js';

const holds =
  (name: string) =>
  (folder: string): boolean =>
    existsSync(join(folder, name));

const isWorkspaceRoot = (folder: string): boolean =>
  holds('pnpm-workspace.yaml')(folder) ||
  /"workspaces"\s*:/.test(readText(join(folder, 'package.json')) ?? '');

function projectAround(folder: string): string | undefined {
  const above = [...ancestors(folder)];
  const packages = above.filter(holds('package.json'));
  const nearest =
    packages.find((at) => !isMarkerText(readText(join(at, 'package.json')) ?? '')) ?? packages.at(-1);
  return above.find(holds('.git')) ?? above.find(isWorkspaceRoot) ?? nearest;
}

/** For each path, the nearest folder that exists. */
function foldersOf(start: string, paths: readonly string[]): string[] {
  return paths.map((path) => {
    const existing = [...ancestors(resolve(start, path))].find((at) => existsSync(at)) ?? start;
    return realPath(isFolder(existing) ? existing : dirname(existing)) ?? start;
  });
}

/** The innermost folder that holds all the paths. With none, `cwd`. */
export function commonFolder(cwd: string, paths: readonly string[]): string {
  const start = realPath(cwd) ?? cwd;
  const folders = foldersOf(start, paths);
  return (
    [...ancestors(folders[0] ?? start)].find((at) => folders.every((folder) => isInside(at, folder))) ?? start
  );
}

/** The git root, else the workspace or package around `cwd`. If the paths lie elsewhere, the project around them. */
export function findRoot(cwd: string, paths: readonly string[]): string {
  const start = realPath(cwd) ?? cwd;
  const common = commonFolder(start, paths);
  const own = projectAround(start);
  if (own && isInside(own, common)) return own;
  return projectAround(common) ?? (isInside(start, common) ? start : common);
}
