// Spells the specifier that finds the same file after the run.
import { dirname, isAbsolute, sep } from 'node:path';
import {
  compiledName,
  formatLetterOf,
  isDeclarationFile,
  isRelative,
  isTypeScript,
  packageNameOf,
  pathToUrl,
  relativeSpecifier,
  spelledPath,
  urlToPath,
  withFormatLetter,
} from '../../base/paths.js';
import type { Edge } from '../../graph/edge.js';
import type { Project } from '../../project/index.js';

/** Keeps the author's spelling as far as it goes, and adds what `require` would have guessed. */
function complete(specifier: string, from: string, file: string): string {
  const written = spelledPath(from, specifier);
  const isFolder = /(^|\/)\.{0,2}$/.test(specifier);
  // `'../.'` and `'./..'` both become `'../index.js'`.
  if (/\/\.\/?$|^\.\/\.\.\/?$/.test(specifier)) return relativeSpecifier(from, file);
  if (file.startsWith(written + sep))
    return specifier.replace(/\/$/, '') + file.slice(written.length).replaceAll(sep, '/');
  if (!isFolder && dirname(written) === dirname(file))
    return (
      specifier.slice(0, specifier.lastIndexOf('/')) + file.slice(dirname(file).length).replaceAll(sep, '/')
    );
  return relativeSpecifier(from, file);
}

function completeBare(project: Project, specifier: string, from: string, file: string): string {
  const name = packageNameOf(specifier);
  const marker = `${sep}node_modules${sep}${name.replace('/', sep)}${sep}`;
  const at = file.lastIndexOf(marker);
  if (
    specifier === name ||
    at < 0 ||
    (project.packages.installed(name, dirname(from))?.manifest.exports ?? undefined) !== undefined
  )
    return specifier;
  return `${name}/${file.slice(at + marker.length).replaceAll(sep, '/')}`;
}

/** TypeScript is named as what it compiles to, unless the specifier itself says `.ts`. */
function fileThatRuns(
  from: string,
  specifier: string,
  spelled: string,
  renamedTo: string | undefined,
): string {
  const compiles =
    isDeclarationFile(spelled) ||
    ((isTypeScript(from) || specifier.endsWith('js')) && !isTypeScript(specifier));
  const runs = compiles ? compiledName(spelled) : spelled;
  return renamedTo ? withFormatLetter(runs, formatLetterOf(renamedTo)) : runs;
}

/** `renamedTo` is the final path of the target. Without it, the specifier of a require stays as it is. */
export function finalSpecifier(
  project: Project,
  { from, request, resolution }: Edge,
  asImport: boolean,
  renamedTo: string | undefined,
): string | undefined {
  const { specifier } = request;
  if (specifier === undefined || resolution.kind !== 'file' || (!asImport && !renamedTo)) return specifier;

  const { spelled, detour } = resolution;
  const file = fileThatRuns(from.path, specifier, spelled, renamedTo);
  if (
    request.via !== 'require' &&
    asImport &&
    isRelative(specifier) &&
    spelledPath(from.path, urlToPath(specifier)) === file
  )
    return specifier;

  let path: string;
  if (detour || isAbsolute(specifier)) path = relativeSpecifier(from.path, file);
  else if (isRelative(specifier)) path = complete(specifier, from.path, file);
  else return specifier.startsWith('#') ? specifier : completeBare(project, specifier, from.path, file);
  return asImport ? pathToUrl(path) : path;
}
