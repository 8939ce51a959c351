// CommonJS libraries, each loaded on first use. An import would load them all at start-up, and have Node scan each for its export names.
import { createRequire } from 'node:module';

export const load = createRequire(import.meta.url);

export const babel = (): typeof import('@babel/parser') => load('@babel/parser');
export const childProcess = (): typeof import('node:child_process') => load('node:child_process');
export const codeFrame = (): typeof import('@babel/code-frame') => load('@babel/code-frame');
export const commonJsLexer = (): typeof import('cjs-module-lexer') => load('cjs-module-lexer');
export const diff = (): typeof import('diff') => load('diff');
export const fastGlob = (): typeof import('fast-glob') => load('fast-glob');
export const gitignore = (): typeof import('ignore') => load('ignore');
export const jsonc = (): typeof import('jsonc-parser') => load('jsonc-parser');
export const levenshtein = (): typeof import('fastest-levenshtein') => load('fastest-levenshtein');
export const oxcResolver = (): typeof import('oxc-resolver') => load('oxc-resolver');
export const picocolors = (): typeof import('picocolors') => load('picocolors');
export const picomatch = (...args: Parameters<typeof import('picomatch')>): ((path: string) => boolean) =>
  load('picomatch')(...args);
export const semver = (): Pick<
  typeof import('semver'),
  'intersects' | 'minVersion' | 'satisfies' | 'subset' | 'validRange'
> => ({
  intersects: load('semver/ranges/intersects'),
  minVersion: load('semver/ranges/min-version'),
  satisfies: load('semver/functions/satisfies'),
  subset: load('semver/ranges/subset'),
  validRange: load('semver/ranges/valid'),
});
export const yaml = (): typeof import('yaml') => load('yaml');
