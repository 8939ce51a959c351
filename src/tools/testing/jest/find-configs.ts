// Finds every jest config of a project, and the commands that run each. https://jestjs.io/docs/cli
import { basename, dirname, join, resolve } from 'node:path';
import { getOrCreate } from '../../../base/collections.js';
import { ancestors, isInside, relativePath } from '../../../base/paths.js';
import type { Project } from '../../../project/index.js';
import { declaredRange, type Package } from '../../../project/packages.js';
import { majorOf, versionInUse } from '../../../project/versions.js';
import { allCommands, type Command, flagValues } from '../../support/commands.js';
import { itemsOf, parseConfig, readConfig, stringOf, valueAt } from '../../support/config.js';
import { matchesGlob } from '../patterns.js';
import { JestConfig, type Setting } from './config.js';

const NAMES = ['js', 'ts', 'cjs', 'mjs', 'cts', 'mts', 'json'].map((end) => `jest.config.${end}`);
/** The version that jest is taken to have where nothing tells. */
const USUAL_VERSION = '29.7.0';

export const jestVersion = ({ packages }: Project, owner: Package): string =>
  versionInUse(packages, 'jest', owner)?.version ?? USUAL_VERSION;

function settingsIn(file: string): Setting {
  const root = readConfig(file)?.root;
  if (basename(file) !== 'package.json')
    return { file, path: [], value: root ?? { kind: 'unknown', start: 0, end: 0 } };
  const value = valueAt(root, 'jest');
  // Since jest 30 the field may be the path of the config.
  const named = stringOf(value);
  return named && basename(named) !== 'package.json'
    ? settingsIn(resolve(dirname(file), named))
    : { file, path: ['jest'], value };
}

const configFileIn = ({ tree }: Project, folder: string): string | undefined =>
  [...NAMES, 'package.json'].map((name) => join(folder, name)).find((file) => tree.files.has(file));

class ConfigFinder {
  /** By place. */
  readonly configs = new Map<string, JestConfig>();
  private readonly project: Project;

  constructor(project: Project) {
    this.project = project;
  }

  private add(own: Setting, rootDir?: string): JestConfig {
    const { project } = this;
    const major = majorOf(jestVersion(project, project.packages.ownerOf(own.file))) ?? 0;
    return getOrCreate(
      this.configs,
      [own.file, ...own.path, rootDir].join('\0'),
      () => new JestConfig(project, own, major, rootDir),
    );
  }

  /** The configs that a path or glob of `projects` stands for. */
  private projectsAt(pattern: string): JestConfig[] {
    const { project } = this;
    const glob = relativePath(project.root, pattern);
    const matches = (path: string): boolean =>
      path === pattern || matchesGlob(glob, relativePath(project.root, path));
    const files = [...project.tree.files];
    const folders = new Set(files.map((file) => dirname(file)).filter(matches));
    return [
      ...files.filter((file) => matches(file) && /\.(json|[cm]?[jt]s)$/.test(file)),
      ...[...folders].flatMap((folder) => configFileIn(project, folder) ?? []),
    ].map((file) => this.add(settingsIn(file)));
  }

  /** The config and those of its `projects`. */
  read(own: Setting, rootDir?: string): JestConfig[] {
    const config = this.add(own, rootDir);
    const list = config.setting('projects');
    const projects = itemsOf(list?.value).flatMap((value, index) => {
      const path = stringOf(value);
      if (path !== undefined) return this.projectsAt(config.pathOf(path));
      if (!list || value.kind !== 'object') return [];
      const root = config.pathOf(stringOf(valueAt(value, 'rootDir')) ?? '.');
      return this.add({ file: list.file, path: [...list.path, index], value }, root);
    });
    config.onlyListsProjects = projects.length > 0 && !projects.includes(config);
    return [...new Set([config, ...projects])];
  }

  runBy(command: Command): JestConfig[] {
    const { project } = this;
    const inFolder = (value: string): string => resolve(command.folder, value);
    const [named] = flagValues(command, '--config', '-c').map(({ value }) => value);
    const [rootDir] = flagValues(command, '--rootDir').map(({ value }) => inFolder(value));
    if (named?.startsWith('{')) {
      const value = parseConfig(named, 'inline.json')?.root;
      return this.read(
        { file: command.script.file, path: [], value, foreign: true },
        rootDir ?? command.folder,
      );
    }
    const nearest = [...ancestors(command.folder)]
      .filter((folder) => isInside(project.root, folder))
      .map((folder) => configFileIn(project, folder));
    const file = [named && inFolder(named), ...nearest].find((path) => path && project.tree.files.has(path));
    return [
      ...(file ? this.read(settingsIn(file), rootDir) : []),
      ...flagValues(command, '--projects').flatMap(({ value }) => this.projectsAt(inFolder(value))),
    ];
  }
}

export function findConfigs(project: Project, owners: readonly Package[]): JestConfig[] {
  const finder = new ConfigFinder(project);
  for (const command of owners.flatMap((owner) => allCommands(project, owner, 'jest')))
    for (const config of finder.runBy(command)) config.commands.push(command);
  for (const owner of owners) {
    const file = configFileIn(project, owner.folder) ?? owner.file;
    const isStarted = [...finder.configs.values()].some(({ rootDir }) => isInside(owner.folder, rootDir));
    const isConfigured = file !== owner.file || owner.manifest.jest !== undefined;
    if (isConfigured || (!isStarted && declaredRange(owner, 'jest'))) finder.read(settingsIn(file));
  }
  return [...finder.configs.values()];
}
