import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ancestors, isInside } from '../base/paths.js';
import { isFolder, readText, realPath } from './disk.js';

const holds =
  (name: string) =>
  (folder: string): boolean =>
    existsSync(join(folder, name));

const isWorkspaceRoot = (folder: string): boolean =>
  holds('pnpm-workspace.yaml')(folder) ||
  /"workspaces"\s*:/.test(readText(join(folder, 'package.json')) ?? '');

/** A package.json that holds nothing but `"type"` marks a folder, and is no package. */
export const isMarkerText = (text: string): boolean =>
  /^\s*\{\s*"type"\s*:\s*"(module|commonjs)"\s*\}\s*$/.test(text);

function projectAround(folder: string): string | undefined {
  const above = [...ancestors(folder)];
  const packages = above.filter(holds('package.json'));
  const nearest =
    packages.find((at) => !isMarkerText(readText(join(at, 'package.json')) ?? '')) ?? packages.at(-1);
  return above.find(holds('.git')) ?? above.find(isWorkspaceRoot) ?? nearest;
}

/** The git root, else the workspace or package around `cwd`. If the paths lie elsewhere, the project around them. */
export function findRoot(cwd: string, paths: readonly string[]): string {
  const start = realPath(cwd) ?? cwd;
  const folders = paths.map((path) => {
    const existing = [...ancestors(resolve(start, path))].find((at) => existsSync(at)) ?? start;
    return realPath(isFolder(existing) ? existing : dirname(existing)) ?? start;
  });
  const holdsAll = (root: string): boolean => folders.every((folder) => isInside(root, folder));
  const own = projectAround(start);
  if (own && holdsAll(own)) return own;
  const common = [...ancestors(folders[0] ?? start)].find(holdsAll) ?? start;
  return projectAround(common) ?? (holdsAll(start) ? start : common);
}
