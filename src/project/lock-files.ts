// Reads the version that a lock file of npm, Yarn or pnpm gives a direct dependency.
import { join } from 'node:path';
import { getOrCreate } from '../base/collections.js';
import { yaml } from '../base/libraries.js';
import { relativePath } from '../base/paths.js';
import { parseJson, readText } from './disk.js';
import { declaredRange, type Package, type Packages } from './packages.js';

type Lookup = (name: string, user: Package) => string | undefined;

const at = (data: unknown, ...keys: string[]): unknown =>
  keys.reduce((value: unknown, key) => Object(value)[key], data);
const asText = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

function readNpm(text: string, folder: string): Lookup {
  const lock = parseJson(text);
  return (name, user) =>
    asText(
      at(lock, 'packages', `${relativePath(folder, user.folder)}/node_modules/${name}`, 'version') ??
        at(lock, 'packages', `node_modules/${name}`, 'version') ??
        at(lock, 'dependencies', name, 'version'),
    );
}

/** An entry is headed by the ranges that it serves: `jest@^29.0.0:` in Yarn 1, `"jest@npm:^29.0.0":` in later versions. */
function readYarn(text: string): Lookup {
  const versions = new Map<string, string>();
  for (const [, head = '', version = ''] of text.matchAll(/^(\S.*):\r?\n {2}version:? "?([^\s"]+)/gm)) {
    for (const range of head.replaceAll('"', '').split(', '))
      versions.set(range.replace('@npm:', '@'), version);
  }
  return (name, user) => versions.get(`${name}@${declaredRange(user, name)}`);
}

function readPnpm(text: string, folder: string): Lookup {
  // The list of all packages is most of the file, and is not needed.
  const lock: unknown = yaml()
    .parseDocument(text.split(/^packages:/m)[0] ?? '')
    .toJS();
  return (name, user) => {
    const importer = at(lock, 'importers', relativePath(folder, user.folder) || '.') ?? lock;
    const entry = at(importer, 'devDependencies', name) ?? at(importer, 'dependencies', name);
    return asText(entry) ?? asText(at(entry, 'version'));
  };
}

const FORMATS = {
  'package-lock.json': readNpm,
  'npm-shrinkwrap.json': readNpm,
  'yarn.lock': readYarn,
  'pnpm-lock.yaml': readPnpm,
};

const lookups = new WeakMap<Package, Lookup[]>();

function lookupsIn({ folder }: Package): Lookup[] {
  return Object.entries(FORMATS).flatMap(([name, read]) => {
    const text = readText(join(folder, name));
    return text === undefined ? [] : read(text, folder);
  });
}

/** `user` declares the dependency. The lock file is its own, or that of a workspace around it. */
export function lockedVersion(packages: Packages, name: string, user: Package): string | undefined {
  return packages
    .lineage(user)
    .flatMap((holder) => getOrCreate(lookups, holder, () => lookupsIn(holder)))
    .map((lookUp) => lookUp(name, user))
    .find(Boolean);
}
