// Many tools find their config through cosmiconfig or its like: https://github.com/cosmiconfig/cosmiconfig#loading-js-modules
import { basename } from 'node:path';
import { isInside } from '../../base/paths.js';
import { isAmong } from '../../project/versions.js';
import type { Reader } from '../reader.js';
import type { ConfigFile, Setup } from '../tool.js';

export interface ConfigLoading {
  name: RegExp;
  /** The first version that finds the config as `.cjs`. */
  findsRenamed: string;
  /** The first version that imports it. */
  imports: string;
}

/** A version between the two gets a `.cjs` file. An older one has no such choice, and gets a module that it can require. */
export const configFile = ({ name, findsRenamed, imports }: ConfigLoading): ConfigFile => ({
  name,
  how: 'import',
  takesModules: `<${findsRenamed} || >=${imports}`,
  findsRenamed: `>=${findsRenamed}`,
});

export function requiringReaders(
  { name, findsRenamed }: ConfigLoading,
  { version, package: owner }: Setup,
): Reader[] {
  const reads: Reader['reads'] = ({ path }) => isInside(owner.folder, path) && name.test(basename(path));
  return isAmong(version, `<${findsRenamed}`) ? [{ how: 'require', reads }] : [];
}
