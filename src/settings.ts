// Settings that last: cjs2esm.config.json, or the `cjs2esm` key of package.json. schema.json says what they may hold.
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Node, ParseError } from 'jsonc-parser';
import { MigrationError } from './base/errors.js';
import { jsonc, load } from './base/libraries.js';
import { positionOf } from './base/lines.js';
import { ancestors, isInside, relativePath } from './base/paths.js';
import { type MigrateOptions, nearestName, type Settings } from './options.js';
import { readText, realPath } from './project/disk.js';
import { commonFolder, findRoot } from './project/root.js';
import { globBelow } from './project/selection.js';

const CONFIG_FILE = 'cjs2esm.config.json';

/** The words of JSON Schema that schema.json uses. */
interface Schema {
  type: 'string' | 'boolean' | 'number' | 'integer' | 'array';
  enum?: string[];
  items?: Schema;
  minLength?: number;
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
}

type Stored = Omit<MigrateOptions, 'verify'> & { verify?: string };

interface Source {
  file: string;
  /** The file as messages show it. */
  name: string;
  text: string;
  node: Node;
}

function refuse({ name, text }: Pick<Source, 'name' | 'text'>, offset: number, message: string): never {
  const { line, column } = positionOf(text, offset);
  throw new MigrationError('bad-input', `${name}:${line}:${column}: ${message}`);
}

function expectation({ type, enum: values, minimum, maximum }: Schema): string {
  if (values) return `one of ${values.map((value) => `"${value}"`).join(', ')}`;
  return {
    string: 'a non-empty string',
    boolean: 'true or false',
    number: 'a positive number',
    integer: `a whole number from ${minimum} to ${maximum}`,
    array: 'a list of non-empty strings',
  }[type];
}

function fitsNumber(value: number, schema: Schema): boolean {
  const { type, minimum = -Infinity, exclusiveMinimum = -Infinity, maximum = Infinity } = schema;
  const isOfType = type === 'number' || (type === 'integer' && Number.isInteger(value));
  return isOfType && value >= minimum && value > exclusiveMinimum && value <= maximum;
}

/** The innermost value that the schema does not allow. */
function misfit(node: Node, schema: Schema): Node | undefined {
  const { type, items, minLength = 0, enum: values } = schema;
  const value: unknown = node.value;
  if (items && node.type === 'array') return node.children?.find((child) => misfit(child, items));
  if (typeof value === 'number') return fitsNumber(value, schema) ? undefined : node;
  const isBadString =
    typeof value === 'string' && (value.length < minLength || values?.includes(value) === false);
  return node.type !== type || isBadString ? node : undefined;
}

function validate(source: Source): Stored {
  const { properties } = load('cjs2esm-codemod/schema.json') as { properties: Record<string, Schema> };
  const schemas = new Map(Object.entries(properties));
  if (source.node.type !== 'object') refuse(source, source.node.offset, 'the settings must be an object');
  for (const { children: [key, value] = [], offset } of source.node.children ?? []) {
    const name = String(key?.value);
    const schema = schemas.get(name);
    if (!schema)
      refuse(
        source,
        offset,
        `unknown key "${name}". Did you mean "${nearestName(name, [...schemas.keys()])}"?`,
      );
    const wrong = value && misfit(value, schema);
    if (wrong) refuse(source, wrong.offset, `"${name}" must be ${expectation(schema)}`);
  }
  return jsonc().getNodeValue(source.node) as Stored;
}

/** The settings in a file: all of it, or what lies under `key`. */
function sourceIn(file: string, root: string, key?: string): Source | undefined {
  const text = readText(file)?.replace(/^\uFEFF/, '');
  // Most manifests need not be parsed for this.
  if (text === undefined || (key !== undefined && !text.includes(`"${key}"`))) return undefined;
  const name = relativePath(root, file);
  const errors: ParseError[] = [];
  const tree = jsonc().parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const node = key === undefined ? tree : tree && jsonc().findNodeAtLocation(tree, [key]);
  if (errors[0] && (node || key === undefined))
    refuse({ name, text }, errors[0].offset, 'this is not valid JSON');
  return node && { file, name, text, node };
}

/** The nearest settings, from the folder that holds all the paths up to the root. */
function findSource(cwd: string, paths: readonly string[]): Source | undefined {
  const root = findRoot(cwd, paths);
  for (const folder of ancestors(commonFolder(cwd, paths))) {
    if (!isInside(root, folder)) break;
    const own = sourceIn(join(folder, CONFIG_FILE), root);
    const inManifest = sourceIn(join(folder, 'package.json'), root, 'cjs2esm');
    if (own && inManifest)
      refuse(
        inManifest,
        inManifest.node.offset,
        `there are settings in ${own.name} too: keep only one of the two`,
      );
    if (own ?? inManifest) return own ?? inManifest;
  }
  return undefined;
}

/** Paths and globs of the settings start from their own folder, wherever the command is run. */
function anchored(stored: Stored, folder: string): Stored {
  const anchor = (pattern: string, atAnyDepth: boolean): string => {
    if (isAbsolute(pattern) || realPath(resolve(folder, pattern))) return resolve(folder, pattern);
    const glob = pattern.replace(/^\.\/|\/$/g, '');
    return globBelow(folder, atAnyDepth && !glob.includes('/') ? `**/${glob}` : glob);
  };
  return {
    ...stored,
    paths: stored.paths?.map((path) => anchor(path, false)),
    public: stored.public?.map((glob) => anchor(glob, true)),
    ignore: stored.ignore?.map((glob) => anchor(glob, true)),
    keep: stored.keep?.map((glob) => anchor(glob, true)),
  };
}

/** The options, with the project's settings for those that are not given. `file` is where these are, from the root. */
export function withSettings(options: MigrateOptions): { options: Partial<Settings>; file?: string } {
  const cwd = resolve(options.cwd ?? '.');
  const { paths = [] } = options;
  // Paths of the wrong type are reported with the other options.
  const isUsable = Array.isArray(paths) && paths.every((path) => typeof path === 'string');
  const source = isUsable ? findSource(cwd, paths) : undefined;
  if (!source) return { options };

  const folder = dirname(source.file);
  const valid = validate(source);
  const { verify, format, ...stored } = folder === realPath(cwd) ? valid : anchored(valid, folder);
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  // Settings come with the project, so they must not make a mere look at it run its code.
  const onlyLooks = (options.dry || options.dryRun || options.check) && !options.verify;
  return {
    file: source.name,
    options: {
      ...stored,
      format: format && !onlyLooks,
      ...Object.fromEntries(given),
      paths: paths.length > 0 ? paths : stored.paths,
      ...(options.verify === true && verify !== undefined && { verify, verifyFolder: folder }),
    },
  };
}
