// Which version of a package a project uses.
import { semver } from '../base/libraries.js';
import { lockedVersion } from './lock-files.js';
import { declaredRange, type Package, type Packages } from './packages.js';

/** A semver range, or `false` for no version at all. */
export type Versions = string | false;

export interface VersionInUse {
  version: string;
  source: 'installed' | 'lock-file' | 'range';
}

/** `7.1.0` of `^7.1`, and `2.0.0` of `2.0.0-beta.3`. */
function firstVersionIn(text: string | undefined): string | undefined {
  const [, major, minor = 0, patch = 0] = /(\d+)(?:\.(\d+))?(?:\.(\d+))?/.exec(String(text)) ?? [];
  return major && [major, minor, patch].map(Number).join('.');
}

/** The installed version, else that of the lock file, else the lowest that the manifests allow. */
export function versionInUse(packages: Packages, name: string, user: Package): VersionInUse | undefined {
  const installed = firstVersionIn(packages.installed(name, user.folder)?.manifest.version);
  if (installed) return { version: installed, source: 'installed' };
  const declarer = packages.lineage(user).find((at) => declaredRange(at, name) !== undefined);
  if (!declarer) return undefined;
  const locked = firstVersionIn(lockedVersion(packages, name, declarer));
  if (locked) return { version: locked, source: 'lock-file' };
  const lowest = firstVersionIn(declaredRange(declarer, name));
  return lowest ? { version: lowest, source: 'range' } : undefined;
}

/** An unknown version is among no range. With no range given, every version is. */
export function isAmong(version: string | undefined, versions: Versions | undefined): boolean {
  if (versions === undefined) return true;
  return versions !== false && version !== undefined && semver().satisfies(version, versions);
}

export const majorOf = (version: string | undefined): number | undefined =>
  version === undefined ? undefined : parseInt(version);
