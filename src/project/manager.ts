// Which package manager a project uses.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Package, Packages } from './packages.js';

const SIGNS = {
  'pnpm-lock.yaml': 'pnpm',
  'yarn.lock': 'yarn',
  'bun.lock': 'bun',
  'bun.lockb': 'bun',
  'package-lock.json': 'npm',
  'pnpm-workspace.yaml': 'pnpm',
};

/** By the `packageManager` field, else by the lock file, of the package or the nearest one around it. */
export function managerOf(packages: Packages, owner: Package): string {
  for (const { folder, manifest } of packages.lineage(owner)) {
    const field = 'packageManager' in manifest ? String(manifest.packageManager) : '';
    const manager =
      /^(npm|pnpm|yarn|bun)@/.exec(field)?.[1] ??
      Object.entries(SIGNS).find(([name]) => existsSync(join(folder, name)))?.[1];
    if (manager) return manager;
  }
  return 'npm';
}

/** `npm install -D jest@30`. A package stays among the dependencies in which it is. */
export function installCommand(packages: Packages, owner: Package, name: string, version: string): string {
  const manager = managerOf(packages, owner);
  const flag = owner.manifest.dependencies?.[name] === undefined ? ' -D' : '';
  const wanted = /^[\w.-]+$/.test(version) ? `${name}@${version}` : `"${name}@${version}"`;
  return `${manager} ${manager === 'npm' ? 'install' : 'add'}${flag} ${wanted}`;
}
