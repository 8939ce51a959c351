// Reads package.json files, of the project and of its dependencies.
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getOrCreate } from '../base/collections.js';
import { decode, foreignFormat, withoutBom } from '../base/encoding.js';
import { messageOf } from '../base/errors.js';
import { jsonNode, type JsonPath } from '../base/json.js';
import { ancestors } from '../base/paths.js';
import { realPath } from './disk.js';
import { isMarkerText } from './markers.js';

type Table = Record<string, string | undefined>;

/** The fields that we read. Users write them, so none is sure to have its type. */
export interface Manifest {
  name?: string;
  version?: string;
  private?: boolean | string;
  type?: string;
  main?: string;
  types?: string;
  bin?: string | Table;
  exports?: unknown;
  imports?: unknown;
  files?: string[];
  scripts?: Table;
  engines?: Table;
  dependencies?: Table;
  devDependencies?: Table;
  peerDependencies?: Table;
  optionalDependencies?: Table;
  jest?: unknown;
  _moduleAliases?: Table;
}

export interface Package {
  folder: string;
  /** The path of package.json, which exists only if there is a `text`. */
  file: string;
  text?: string;
  manifest: Manifest;
  /** Why it cannot be read, if so. */
  problem?: string;
  /** It only sets the `"type"` of a folder. */
  isMarker: boolean;
}

function read(folder: string): Package | undefined {
  const file = join(folder, 'package.json');
  if (!existsSync(file)) return undefined;
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch {
    return undefined;
  }
  const found: Package = { folder, file, text: decode(bytes), manifest: {}, isMarker: false };
  const format = foreignFormat(bytes);
  if (format) return { ...found, problem: `it is ${format}, not UTF-8` };
  try {
    const manifest: unknown = JSON.parse(withoutBom(found.text ?? ''));
    if (typeof manifest !== 'object' || manifest === null || Array.isArray(manifest))
      return { ...found, problem: 'it does not hold an object' };
    return { ...found, manifest, isMarker: isMarkerText(found.text ?? '') };
  } catch (error) {
    return { ...found, problem: `it is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')})` };
  }
}

export const scriptsOf = ({ manifest }: Package): [string, string][] =>
  Object.entries(manifest.scripts ?? {}).filter(
    (entry): entry is [string, string] => typeof entry[1] === 'string',
  );

/** Where the key of a field stands in the manifest, for a finding. */
export const offsetOfField = ({ text }: Package, path: JsonPath): number =>
  jsonNode(text ?? '', path)?.parent?.offset ?? 0;

export const declaredRange = ({ manifest }: Package, name: string): string | undefined =>
  manifest.devDependencies?.[name] ?? manifest.dependencies?.[name] ?? manifest.peerDependencies?.[name];

export class Packages {
  private readonly root: string;
  private readonly byFolder = new Map<string, Package | undefined>();
  private readonly scopes = new Map<string, Package | undefined>();
  private readonly installs = new Map<string, Package | undefined>();
  /** Stands in for the package.json of a project that has none. */
  private readonly missing: Package;

  constructor(root: string) {
    this.root = root;
    this.missing = { folder: root, file: join(root, 'package.json'), manifest: {}, isMarker: false };
  }

  at(folder: string): Package | undefined {
    return getOrCreate(this.byFolder, folder, () => read(folder));
  }

  /** The nearest package.json, which gives the files of `folder` their format. */
  scopeOf(folder: string): Package | undefined {
    return getOrCreate(this.scopes, folder, () => {
      const isTop = dirname(folder) === folder || basename(folder) === 'node_modules';
      return this.at(folder) ?? (isTop ? undefined : this.scopeOf(dirname(folder)));
    });
  }

  /** The package that a file belongs to, looking past markers. */
  ownerOf(file: string): Package {
    let found = this.scopeOf(dirname(file));
    while (found?.isMarker && found.folder !== this.root) found = this.scopeOf(dirname(found.folder));
    return found && (found.folder.length >= this.root.length || !file.startsWith(this.root))
      ? found
      : this.missing;
  }

  /** The package and those around it, nearest first. */
  lineage({ folder }: Package): Package[] {
    return [...ancestors(folder)]
      .filter((at) => at.length >= this.root.length)
      .flatMap((at) => this.at(at) ?? []);
  }

  installed(name: string, from: string): Package | undefined {
    return getOrCreate(this.installs, `${from}\0${name}`, () => {
      const folder = join(from, 'node_modules', name);
      const real = basename(from) !== 'node_modules' && existsSync(folder) ? realPath(folder) : undefined;
      return real ? this.at(real) : dirname(from) === from ? undefined : this.installed(name, dirname(from));
    });
  }
}
