import path, { type PlatformPath } from 'node:path';

const PLAIN_SPECIFIER = /^(\.\/|(?:\.\.\/)+)((?:[^./][^/]*\/)*[^./][^/]*)$/;

/** `file` as seen from `folder`, with forward slashes on every platform. */
export function relativePath(folder: string, file: string, platform: PlatformPath = path): string {
  // `relative` is slow, and nearly every path lies plainly below the folder.
  const isBelow =
    file.startsWith(folder) && file[folder.length] === platform.sep && !/[/\\]\.{0,2}([/\\]|$)/.test(file);
  return (isBelow ? file.slice(folder.length + 1) : platform.relative(folder, file)).replaceAll(
    platform.sep,
    '/',
  );
}

/** What `join` and `resolve` make of a normalised folder and a name in it, at a fraction of their cost. */
export const childOf = (folder: string, name: string): string =>
  (folder.endsWith(path.sep) ? folder : folder + path.sep) + name;

/** The path that a relative or absolute specifier spells in the file `from`. */
export function spelledPath(from: string, specifier: string): string {
  const [, prefix, rest] = (path.sep === '/' && PLAIN_SPECIFIER.exec(specifier)) || [];
  let folder = path.dirname(from);
  if (prefix === undefined || rest === undefined) return path.resolve(folder, specifier);
  for (let left = prefix.length; left >= '../'.length; left -= '../'.length) folder = path.dirname(folder);
  return childOf(folder, rest);
}

/** The specifier by which the file `from` requires the file `to`. */
export function relativeSpecifier(from: string, to: string, platform: PlatformPath = path): string {
  const relative = relativePath(platform.dirname(from), to, platform);
  return relative.startsWith('../') ? relative : `./${relative}`;
}

/** Whether `file` is `folder` or lies below it. Both are absolute and normalised. */
export const isInside = (folder: string, file: string, platform: PlatformPath = path): boolean =>
  file === folder || file.startsWith(folder.endsWith(platform.sep) ? folder : folder + platform.sep);

/** `folder` and every folder above it, nearest first. */
export function* ancestors(folder: string): Generator<string> {
  for (let at = folder; ; at = path.dirname(at)) {
    yield at;
    if (at === path.dirname(at)) return;
  }
}

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** `@scope/name` of `@scope/name/deep/path`. */
export const packageNameOf = (specifier: string): string =>
  specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');

/** An import specifier is a URL, in which these characters do not stand for themselves. */
export const pathToUrl = (specifier: string): string => specifier.replace(/[%#?\t\n\r]/g, encodeURIComponent);

export function urlToPath(specifier: string): string {
  try {
    return decodeURIComponent(specifier.replace(/(?<=.)[?#].*/, ''));
  } catch {
    return specifier;
  }
}

export const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);

export const isDeclarationFile = (file: string): boolean => /\.d\.[cm]?ts$/.test(file);

/** The name under which a TypeScript file runs once it is compiled. */
export const compiledName = (file: string): string => file.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');

/** `a.js` as `a.cjs`, `a.mjs` or `a.js`, by the letter given. TypeScript and declaration files change alike. */
export const withFormatLetter = (file: string, letter: string): string =>
  file.replace(/\.[cm]?([jt]s)$/, `.${letter}$1`);

export const formatLetterOf = (file: string): string => /\.([cm])[jt]s$/.exec(file)?.[1] ?? '';
