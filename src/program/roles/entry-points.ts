// The files at which a program starts, and those that the consumers of a package load.
import { posix, resolve, sep } from 'node:path';
import { picomatch } from '../../base/libraries.js';
import { compiledName, relativePath } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { Settings } from '../../options.js';
import { type Package, scriptsOf } from '../../project/packages.js';
import { matcher } from '../../project/selection.js';
import { documentedEntries } from './documented-entries.js';
import type { Roles } from './roles.js';

/** The strings in a field of package.json, however deep. */
export function leaves(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(leaves) : [];
}

const wordsOf = (script: string): string[] => script.match(/[^\s"'=;&|]+/g) ?? [];

/** `./app`, `app.js` and `app/index.js` all give `app`. */
const stemOf = (path: string): string =>
  posix.normalize(path.replace(/\.[cm]?[jt]s$/, '').replace(/(^|\/)index$/, '$1.')).replace(/\/$/, '');

/** A package whose start script runs its main, and that declares nothing to publish. */
export function isApplication(owner: Package): boolean {
  const {
    main = 'index.js',
    files,
    exports,
    types,
    typings,
  } = owner.manifest as Package['manifest'] & { typings?: unknown };
  if ((files ?? exports ?? types ?? typings) !== undefined || typeof main !== 'string') return false;
  const scripts = new Map(scriptsOf(owner));
  // With no start script, npm runs server.js. A start script may hand on to another: `npm run serve`.
  const own = wordsOf(scripts.get('start') ?? 'node server.js');
  const words = own.flatMap((word, index) =>
    own[index - 1] === 'run' ? wordsOf(scripts.get(word) ?? '') : word,
  );
  return words.slice(1).some((word) => word === '.' || stemOf(word) === stemOf(main));
}

/** Whether the package may have consumers. */
export function isPublished(owner: Package): boolean {
  const { name, private: isPrivate } = owner.manifest;
  return typeof name === 'string' && isPrivate !== true && isPrivate !== 'true' && !isApplication(owner);
}

function readPatterns(roles: Roles, owner: Package): void {
  const { folder, manifest } = owner;
  const exported = leaves(manifest.exports);
  for (const pattern of [...exported, ...leaves(manifest.imports)].filter((target) => target.includes('*'))) {
    const matches = picomatch(pattern.replace(/^\.\//, '').replace('*', '{*,*/**/*}'), { dot: true });
    const isPublic = isPublished(owner) && exported.includes(pattern);
    for (const module of roles.modulesFrom(folder + sep)) {
      if (!matches(compiledName(relativePath(folder, module.path)))) continue;
      roles.pins.set(module, { why: 'exported-pattern', file: 'package.json', pattern });
      if (isPublic) roles.public.add(module);
    }
  }
}

function readManifest(roles: Roles, owner: Package): void {
  const { folder, manifest } = owner;
  const named = (paths: string[]): Module[] =>
    paths.flatMap((path) => roles.scriptFor(resolve(folder, path)) ?? []);
  const words = scriptsOf(owner).flatMap(([, script]) => wordsOf(script));
  const started = words.filter((word, index) => /[./]/.test(word) || words[index - 1] === 'node');
  for (const module of named([...leaves(manifest.bin), ...started])) roles.scripts.add(module);

  readPatterns(roles, owner);
  if (!isPublished(owner)) return;
  const { browser } = manifest as { browser?: unknown };
  const main = named(leaves(manifest.main));
  const byDefault = main.length === 0 && manifest.exports === undefined ? ['index.js'] : [];
  for (const module of [...main, ...named([...byDefault, ...leaves(manifest.exports), ...leaves(browser)])])
    roles.public.add(module);
  // An exports map says by itself what consumers can load.
  for (const module of manifest.exports === undefined ? documentedEntries(roles, owner) : []) {
    roles.public.add(module);
    roles.pins.set(module, { why: 'public' });
  }
}

const hasShebang = ({ text }: Module): boolean => text.startsWith('#!') || text.startsWith('\uFEFF#!');

export function findEntryPoints(roles: Roles, settings: Settings): void {
  const { modules, project } = roles.graph;
  const isPublic = matcher(settings.public, settings.cwd);
  for (const owner of new Set(modules.map((module) => module.package))) readManifest(roles, owner);
  for (const module of modules) {
    // Nothing is known of who loads a file that is converted by itself.
    const isLone = module.path === project.lone;
    if (isPublic(module.path)) roles.pins.set(module, { why: 'public' });
    if (isLone || isPublic(module.path)) roles.public.add(module);
    if (isLone || hasShebang(module) || module.facts?.mainChecks.length) roles.scripts.add(module);
  }
}
