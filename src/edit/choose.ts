// Looks up the transforms that a run asks for.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { TRANSFORMS } from '../../transforms/index.js';
import type { Transform } from '../../transforms/transform.js';
import { MigrationError } from '../base/errors.js';
import { levenshtein } from '../base/libraries.js';
import { isFolder } from '../project/disk.js';
import { loadUserTransform, type UserTransform } from './user-transform.js';

export interface Chosen {
  /** In pipeline order, however they were given. */
  builtIn: readonly Transform[];
  /** In the order given. They run after the built-in ones. */
  own: UserTransform[];
}

function unknownTransform(name: string): MigrationError {
  if (/[/\\]|\.[cm]?[jt]s$/.test(name)) return new MigrationError('usage', `${name}: no such transform file`);
  const names = TRANSFORMS.map((transform) => transform.name);
  const nearest = names.find((known) => known.includes(name)) ?? levenshtein().closest(name, names);
  return new MigrationError(
    'usage',
    `unknown transform ${name}. Did you mean ${nearest}? The transforms are: ${names.join(', ')}`,
  );
}

export async function chooseTransforms(names: readonly string[], cwd: string): Promise<Chosen> {
  if (names.length === 0) return { builtIn: TRANSFORMS, own: [] };
  const own: UserTransform[] = [];
  for (const name of names.filter((one) => !TRANSFORMS.some((transform) => transform.name === one))) {
    const path = resolve(cwd, name);
    if (!existsSync(path) || isFolder(path)) throw unknownTransform(name);
    own.push(await loadUserTransform(name, path));
  }
  return { builtIn: TRANSFORMS.filter(({ name }) => names.includes(name)), own };
}
