// Finds the files that `npm publish` would put into a package. https://docs.npmjs.com/cli/configuring-npm/package-json#files
import { basename, dirname, join } from 'node:path';
import { gitignore } from '../../base/libraries.js';
import { compiledName, isDeclarationFile, isInside, isTypeScript, relativePath } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import { readText } from '../../project/disk.js';
import type { Project } from '../../project/index.js';
import type { Package } from '../../project/packages.js';

/** Whether a path from the package's folder is published. Dot files are settings, which no consumer loads. */
function publishedTest(project: Project, { folder, manifest }: Package): (name: string) => boolean {
  const rules = (lines: string | string[]): ((name: string) => boolean) => {
    const list = gitignore()({ ignorecase: false }).add(lines);
    return (name) => list.ignores(name);
  };
  if (Array.isArray(manifest.files)) {
    // An entry counts from the package's folder, where that of an ignore file counts at any depth.
    const entries = manifest.files.map((entry) => String(entry).replace(/^(!?)(\.?\/)?/, '$1/'));
    return rules(entries);
  }
  const npmignore = readText(join(folder, '.npmignore'));
  const isLeftOut =
    npmignore === undefined ? (name: string) => project.tree.isIgnored(join(folder, name)) : rules(npmignore);
  return (name) => !isLeftOut(name);
}

/**
 * What a compiler will write for the sources beside the entry, whether or not it has run.
 * From `src/index.ts` and `dist/index.js` it follows that `src/a/b.ts` gives `dist/a/b.js`.
 */
function compiledFiles(project: Project, { folder }: Package, entry: Module, main: string): string[] {
  if (!isTypeScript(entry.path)) return [];
  let [sources, outputs] = [dirname(entry.path), dirname(join(folder, main))];
  while (sources !== folder && outputs !== folder && basename(sources) === basename(outputs))
    [sources, outputs] = [dirname(sources), dirname(outputs)];
  const declares = Boolean(project.tsconfigOf(entry.path)?.options.declaration);
  return project
    .scriptsBelow(sources)
    .filter(({ path }) => isTypeScript(path) && !isDeclarationFile(path))
    .map(({ path }) => join(outputs, compiledName(relativePath(sources, path))))
    .flatMap((path) => (declares ? [path, path.replace(/\.([cm]?)js$/, '.d.$1ts')] : path));
}

/** Paths from the package's folder, as before the run. `main` is that of the entry. */
export function publishedFiles(project: Project, owner: Package, entry: Module, main: string): string[] {
  const isPublished = publishedTest(project, owner);
  const paths = [...project.tree.files, ...compiledFiles(project, owner, entry, main)];
  const names = paths
    .filter((path) => isInside(owner.folder, path))
    .map((path) => relativePath(owner.folder, path));
  return [...new Set([main, ...names.filter((name) => !/(^|\/)\./.test(name) && isPublished(name))])].sort();
}
