// Reads tsconfig files, with their comments and `extends`. https://www.typescriptlang.org/tsconfig/
import { createRequire } from 'node:module';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { withoutBom } from '../base/encoding.js';
import { MigrationError } from '../base/errors.js';
import { jsonc, picomatch } from '../base/libraries.js';
import { positionOf } from '../base/lines.js';
import { isInside, isRelative, isTypeScript, relativePath } from '../base/paths.js';
import { readText } from './disk.js';

const LISTS = ['files', 'include', 'exclude'] as const;
const CONFIG_DIR = '${configDir}';

export interface Tsconfig {
  file: string;
  text: string;
  /** Compiler options with those that are inherited. `outDir`, `rootDir` and `baseUrl` are absolute. */
  options: Record<string, unknown>;
  /** The file in which each option is set. */
  origins: Record<string, string | undefined>;
  /** `files`, `include` and `exclude`, absolute. */
  lists: Partial<Record<(typeof LISTS)[number], string[]>>;
}

interface Written extends Partial<Record<(typeof LISTS)[number], unknown>> {
  extends?: string | string[];
  compilerOptions?: Record<string, unknown>;
}

function locate(base: string, from: string): string | undefined {
  const candidates = [base, `${base}.json`, `${base}/tsconfig.json`];
  for (const candidate of candidates) {
    try {
      const file = isRelative(base)
        ? resolve(dirname(from), candidate)
        : createRequire(from).resolve(candidate);
      if (file.endsWith('.json') && readText(file) !== undefined) return file;
    } catch {
      // The next spelling may be the right one.
    }
  }
  return undefined;
}

function parse(file: string, text: string): Written {
  const errors: { offset: number }[] = [];
  const written: unknown = jsonc().parse(withoutBom(text), errors as never, {
    allowTrailingComma: true,
    allowEmptyContent: true,
  });
  if (errors[0])
    throw new MigrationError(
      'bad-input',
      `${file}:${positionOf(text, errors[0].offset).line}: this is not valid JSON`,
    );
  return written ?? {};
}

/** `extending` are the configs that lead to this one, the one in use first. */
export function readTsconfig(file: string, extending: readonly string[] = []): Tsconfig {
  const text = readText(file) ?? '';
  const written = parse(file, text);
  const implied = basename(file) === 'jsconfig.json' ? { allowJs: true, noEmit: true } : {};
  const config: Tsconfig = { file, text, options: implied, origins: {}, lists: {} };
  for (const base of [written.extends ?? []].flat().map((name) => locate(String(name), file))) {
    if (!base || base === file || extending.includes(base)) continue;
    const { options, origins, lists } = readTsconfig(base, [...extending, file]);
    Object.assign(config.options, options);
    Object.assign(config.origins, origins);
    Object.assign(config.lists, lists);
  }
  const absolute = (path: unknown): string =>
    resolve(
      dirname(file),
      String(path).replace(CONFIG_DIR, () => dirname(extending[0] ?? file)),
    );
  for (const [name, value] of Object.entries(written.compilerOptions ?? {})) {
    config.options[name] =
      /^(outDir|rootDir|baseUrl)$/.test(name) && typeof value === 'string' ? absolute(value) : value;
    config.origins[name] = file;
  }
  for (const name of LISTS)
    if (Array.isArray(written[name])) config.lists[name] = written[name].map(absolute);
  return config;
}

export const outDirOf = ({ options }: Tsconfig): string | undefined =>
  typeof options.outDir === 'string' ? options.outDir : undefined;

/** Whether each file gets the format that Node gives it, and must spell its specifiers as Node does. */
export const emitsForNode = (config: Tsconfig | undefined): boolean =>
  /^node/i.test(String(config?.options.module));

/** Whether imports stay imports, whatever package.json says. */
export const keepsImports = (config: Tsconfig): boolean =>
  /^(es|preserve)/i.test(String(config.options.module));

export const emitsMetadata = (config: Tsconfig | undefined): boolean =>
  config?.options.emitDecoratorMetadata === true;

/** A test for the files that the config names. Those that they import are compiled too. */
export function rootsOf({
  file,
  options,
  lists: { files, include, exclude = [] },
}: Tsconfig): (path: string) => boolean {
  const slashed = (path: string): string => path.replaceAll(sep, '/');
  // Only `*` and `?` are special, and a name with neither may be a folder.
  const matcher = (patterns: readonly string[]): ((path: string) => boolean) =>
    picomatch(
      patterns
        .map((one) => slashed(one).replace(/[()[\]{}!+@]/g, '\\$&'))
        .flatMap((one) => [one, `${one}/**`]),
      { dot: true },
    );
  const [isIncluded, isExcluded] = [matcher(include ?? (files ? [] : [dirname(file)])), matcher(exclude)];
  const takesJavaScript = Boolean(options.allowJs ?? options.checkJs);
  return (path) =>
    (takesJavaScript || isTypeScript(path)) &&
    (files?.includes(path) === true || (isIncluded(slashed(path)) && !isExcluded(slashed(path))));
}

const emitsScripts = (config: Tsconfig): boolean =>
  outDirOf(config) !== undefined && !config.options.noEmit && !config.options.emitDeclarationOnly;

/** Whether the config is there to build CommonJS beside another build of the same sources. */
export function isCommonJsBuild(config: Tsconfig, all: readonly Tsconfig[]): boolean {
  if (keepsImports(config) || emitsForNode(config) || !emitsScripts(config)) return false;
  const isEsBuild = (other: Tsconfig): boolean =>
    dirname(other.file) === dirname(config.file) &&
    keepsImports(other) &&
    emitsScripts(other) &&
    outDirOf(other) !== outDirOf(config);
  return (
    /cjs|commonjs/i.test(basename(config.file) + basename(outDirOf(config) ?? '')) || all.some(isEsBuild)
  );
}

/** Where the source of a file below an `outDir` may lie, the likeliest first. */
export const sourcePathsOf = (configs: readonly Tsconfig[], built: string): string[] =>
  configs.flatMap((config) => {
    const outDir = outDirOf(config);
    if (!outDir || !isInside(outDir, built)) return [];
    const roots = [
      config.options.rootDir ?? [],
      join(dirname(config.file), 'src'),
      dirname(config.file),
    ].flat();
    return roots
      .map((root) => join(String(root), relativePath(outDir, built)))
      .flatMap((path) => [path.replace(/js$/, 'ts'), path.replace(/js$/, 'tsx'), path]);
  });
