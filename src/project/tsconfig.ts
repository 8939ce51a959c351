// Reads tsconfig files, with their comments and `extends`.
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { withoutBom } from '../base/encoding.js';
import { MigrationError } from '../base/errors.js';
import { jsonc } from '../base/libraries.js';
import { positionOf } from '../base/lines.js';
import { isInside, isRelative, relativePath } from '../base/paths.js';
import { readText } from './disk.js';

export interface Tsconfig {
  file: string;
  text: string;
  /** Compiler options with those that are inherited. `outDir` and `rootDir` are absolute. */
  options: Record<string, unknown>;
  /** The file in which each option is set. */
  origins: Record<string, string | undefined>;
}

interface Written {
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

export function readTsconfig(file: string, extending: readonly string[] = []): Tsconfig {
  const text = readText(file) ?? '';
  const errors: { offset: number }[] = [];
  const written = (jsonc().parse(withoutBom(text), errors as never, {
    allowTrailingComma: true,
    allowEmptyContent: true,
  }) ?? {}) as Written;
  if (errors[0])
    throw new MigrationError(
      'bad-input',
      `${file}:${positionOf(text, errors[0].offset).line}: this is not valid JSON`,
    );

  const config: Tsconfig = { file, text, options: {}, origins: {} };
  for (const base of [written.extends ?? []].flat().map((name) => locate(String(name), file))) {
    if (!base || base === file || extending.includes(base)) continue;
    const { options, origins } = readTsconfig(base, [...extending, file]);
    Object.assign(config.options, options);
    Object.assign(config.origins, origins);
  }
  for (const [name, value] of Object.entries(written.compilerOptions ?? {})) {
    config.options[name] =
      /^(outDir|rootDir)$/.test(name) && typeof value === 'string' ? resolve(dirname(file), value) : value;
    config.origins[name] = file;
  }
  return config;
}

export const outDirOf = ({ options }: Tsconfig): string | undefined =>
  typeof options.outDir === 'string' ? options.outDir : undefined;

/** Whether each file gets the format that Node gives it, and must spell its specifiers as Node does. */
export const emitsForNode = (config: Tsconfig | undefined): boolean =>
  /^node/i.test(String(config?.options.module));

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
