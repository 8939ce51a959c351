import { basename } from 'node:path';
import type { Edit } from '../../../base/edits.js';
import { isDeclarationFile, isTypeScript } from '../../../base/paths.js';
import { type Finding, findingIn, reason } from '../../../diagnostics/index.js';
import type { Module } from '../../../graph/module.js';
import type { ConfigEdit } from '../../../plan/plan.js';
import { readText } from '../../../project/disk.js';
import type { Project } from '../../../project/index.js';
import type { Package } from '../../../project/packages.js';
import { isAmong } from '../../../project/versions.js';
import { allCommands, type Command, offsetInFile, rewriteCommands } from '../../support/commands.js';
import { findingNear } from '../../support/findings.js';
import type { PlanView, Setup, Tool, ToolChanges } from '../../tool.js';
import { moduleAfter } from '../typescript/options.js';
import { TsNodeCommands } from './commands.js';
import { hookIn, type Place, withAvaLoader, withMochaLoader, withNodemonLoader } from './configs.js';

const CONFIG_NAMES = /^(\.mocharc\.|mocha\.opts$|ava\.config\.|nodemon.*\.json$|jasmine\.json$|cucumber\.)/;
/** Older loaders use hooks that Node has dropped. */
const WORKING_LOADERS = '>=10.9.0';

const isSourceOf = (owner: Package, { path, package: home }: Module): boolean =>
  home === owner && isTypeScript(path) && !isDeclarationFile(path);

const configsOf = ({ tree, packages }: Project, owner: Package): string[] =>
  [...tree.files].filter((file) => CONFIG_NAMES.test(basename(file)) && packages.ownerOf(file) === owner);

/** The files whose name begins like that, and the key of package.json. */
const placesOf = (project: Project, owner: Package, name: string, key: string): Place[] => [
  ...configsOf(project, owner).flatMap((file) => (basename(file).startsWith(name) ? { file, path: [] } : [])),
  ...(key in owner.manifest ? [{ file: owner.file, path: [key] }] : []),
];

/** Whether a script or config of the package loads TypeScript through it. jest, for one, needs it only for its own config. */
function isStarted(project: Project, owner: Package): boolean {
  const commands = new TsNodeCommands(project);
  const texts = [owner.text ?? '', ...configsOf(project, owner).map((file) => readText(file) ?? '')];
  return (
    allCommands(project, owner).some((command) => commands.usesHook(command)) ||
    texts.some((text) => /ts-node\/register|"exec":.*ts-node/.test(text))
  );
}

function editConfigs(project: Project, owner: Package, edit: (command: Command) => Edit[]): ConfigEdit[] {
  const nodemons = allCommands(project, owner, 'nodemon');
  const startsTypeScript = nodemons.some(({ args }) =>
    (args.length > 0 ? args.map(({ value }) => value) : [String(owner.manifest.main)]).some(isTypeScript),
  );
  const rewriters: [Place[], (text: string, place: Place) => string][] = [
    [placesOf(project, owner, '.mocharc.', 'mocha'), withMochaLoader],
    [placesOf(project, owner, 'ava.config.', 'ava'), withAvaLoader],
    [
      placesOf(project, owner, 'nodemon', 'nodemonConfig'),
      (text, place) => withNodemonLoader(text, place, edit, startsTypeScript),
    ],
  ];
  return rewriters.flatMap(([places, rewrite]) =>
    places.map((place): ConfigEdit => ({
      file: place.file,
      step: 'typescript',
      rewrite: (text) => text && rewrite(text, place),
      reason: reason('tsNodeLoaderAdded'),
    })),
  );
}

/** The configs that name the hook, and that no edit frees of it. */
function configsLeft(project: Project, owner: Package, edits: readonly ConfigEdit[]): Finding[] {
  return configsOf(project, owner).flatMap((file) => {
    const text = readText(file) ?? '';
    const edit = edits.find((one) => one.file === file);
    const isRead = edit !== undefined && !basename(file).startsWith('nodemon');
    const hasHook = isRead
      ? hookIn(text, { file, path: [] }) !== undefined
      : text.includes('ts-node/register');
    const isLeft = hasHook && (edit?.rewrite(text) ?? text) === text;
    return isLeft ? findingNear(file, 'ts-node/register', reason('configKeepsTsNodeHook')) : [];
  });
}

function configure({ package: owner }: Setup, plan: PlanView): ToolChanges {
  const { project } = plan.program;
  const source = plan.converting().find((module) => isSourceOf(owner, module));
  if (!source) return {};
  const commands = new TsNodeCommands(project);
  const module = moduleAfter(project, project.tsconfigOf(source.path));
  const edit = (command: Command): Edit[] => commands.edit(command, module);
  const all = allCommands(project, owner);
  const inScripts = rewriteCommands(
    all.filter((command) => edit(command).length > 0),
    edit,
  ).map((change): ConfigEdit => ({ ...change, step: 'typescript', reason: reason('tsNodeLoaderAdded') }));
  const inConfigs = editConfigs(project, owner, edit);
  const scriptsLeft = all
    .filter((command) => commands.usesHook(command) && commands.editProgram(command).length === 0)
    .map((command) =>
      findingIn(command.script.file, {
        ...reason('scriptKeepsTsNodeHook', { script: command.script.name ?? basename(command.script.file) }),
        at: offsetInFile(command),
      }),
    );
  return {
    edits: [...inScripts, ...inConfigs],
    findings: [...scriptsLeft, ...configsLeft(project, owner, inConfigs)],
  };
}

export const tsNode: Tool = {
  name: 'ts-node',
  commands: ['ts-node', 'ts-node-dev', 'tsnd'],
  docs: 'https://typestrong.org/ts-node/docs/imports',
  traits: [{ specifier: /^ts-node([/-]register|$)/, changes: 'loader' }],
  detect: (setup, { project }, inUse) =>
    inUse || (project.tsconfigs.length > 0 && isStarted(project, setup.package)) ? setup : undefined,
  readers({ package: owner, version }, { program: { project } }) {
    const isTooOld = version !== undefined && !isAmong(version, WORKING_LOADERS);
    if (!isTooOld || !project.packages.installed('ts-node', owner.folder) || !isStarted(project, owner))
      return [];
    return [
      {
        how: 'run',
        reads: (module) => isSourceOf(owner, module),
        lacks: ['modules'],
        upgrade: { package: 'ts-node', version: '10.9' },
      },
    ];
  },
  configure,
};
