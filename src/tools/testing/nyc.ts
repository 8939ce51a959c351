// nyc measures nothing in ES modules. Where c8 is installed, it takes nyc's place. https://github.com/bcoe/c8#cli-options--configuration
import { basename, join } from 'node:path';
import type { Edit } from '../../base/edits.js';
import { jsonNode } from '../../base/json.js';
import { findingIn, reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { ConfigEdit } from '../../plan/plan.js';
import type { Project } from '../../project/index.js';
import type { Package } from '../../project/packages.js';
import { versionInUse } from '../../project/versions.js';
import type { Reader } from '../reader.js';
import {
  allCommands,
  type Command,
  hasFlag,
  offsetInFile,
  replaceWord,
  rewriteCommands,
  sliceWord,
} from '../support/commands.js';
import { dataOf, isKnown, stringsOf, valueAt } from '../support/config.js';
import type { PlanView, Setup, Tool } from '../tool.js';
import { convertsIn, coverageLoss } from './coverage.js';
import { findRunnerConfig, type RunnerConfig } from './test-discovery.js';

/** c8 reads the first two as they are. */
const CONFIGS = [
  '.nycrc',
  '.nycrc.json',
  '.nycrc.yml',
  '.nycrc.yaml',
  '.nycrc.js',
  'nyc.config.js',
  'nyc.config.cjs',
  'nyc.config.mjs',
];

const configOf = (project: Project, owner: Package): RunnerConfig =>
  findRunnerConfig(project, owner.folder, CONFIGS, 'nyc');

/** c8 preloads nothing and instruments nothing, so it cannot stand in for those uses. */
function needsNyc(commands: readonly Command[], { value }: RunnerConfig): boolean {
  const isSpecial = (command: Command): boolean =>
    hasFlag(command, '-i', '--require') ||
    command.program.value.includes('node_modules/nyc') ||
    /^(instrument|merge)$/.test(nextWord(command));
  return commands.some(isSpecial) || valueAt(value, 'require') !== undefined || !isKnown(value);
}

const nextWord = ({ script, program }: Command): string =>
  /\S+/.exec(script.text.slice(program.end))?.[0] ?? '';

/** `nyc --nycrc-path=a.json mocha` → `c8 --config=a.json mocha` */
function toC8({ program, args }: Command): Edit[] {
  const flag = '--nycrc-path';
  return [
    replaceWord(program, program.value.replace(/nyc(@.*)?(?=\W*$)/, 'c8')),
    ...args
      .filter(({ value }) => value.startsWith(flag))
      .map((word) => replaceWord(sliceWord(word, 0, flag.length), '--config')),
  ];
}

function configEdits(owner: Package, { file, value }: RunnerConfig): ConfigEdit[] {
  const change = { step: 'package-type', reason: reason('c8GetsSettings') } as const;
  const renameKey = (text: string | undefined): string | undefined => {
    const key = text && !jsonNode(text, ['c8']) ? jsonNode(text, ['nyc'])?.parent?.children?.[0] : undefined;
    return text && key ? `${text.slice(0, key.offset)}"c8"${text.slice(key.offset + key.length)}` : text;
  };
  const isForeign = file !== owner.file && CONFIGS.indexOf(basename(file)) > 1;
  const copy = (text: string | undefined): string => text ?? `${JSON.stringify(dataOf(value), null, 2)}\n`;
  return [
    { ...change, file: owner.file, rewrite: renameKey },
    ...(isForeign ? [{ ...change, file: join(owner.folder, '.c8rc.json'), rewrite: copy }] : []),
  ];
}

/**
 * nyc's hook does not pass on that a file is an ES module, which Node then finds out from its syntax. Once rewire has
 * changed the wrapper of modules, Node no longer does so, and `require` of an ES module throws.
 */
function readersWithRewire({ package: owner }: Setup, { modules, program }: PlanView): Reader[] {
  const isOwn = (module: Module): boolean => module.package === owner;
  const loadsRewire = ({ edges }: Module): boolean =>
    edges.some(({ request }) => request.specifier === 'rewire');
  const staysInUse =
    allCommands(program.project, owner, 'nyc').length > 0 &&
    !versionInUse(program.project.packages, 'c8', owner);
  if (!staysInUse || !modules.some((module) => isOwn(module) && loadsRewire(module))) return [];
  const reader = { how: 'run', label: 'nyc with rewire' } as const;
  return [
    { ...reader, reads: isOwn, lacks: ['require-of-modules'] },
    {
      ...reader,
      reads: (module) => isOwn(module) && !program.roles.public.has(module),
      lacks: ['being-required'],
    },
  ];
}

export const nyc: Tool = {
  name: 'nyc',
  docs: 'https://github.com/istanbuljs/nyc#configuring-nyc',
  configs: [{ name: /^(\.nycrc|nyc\.config)\.js$/, how: 'import', takesModules: false }],
  readers: readersWithRewire,
  preloads: ({ package: owner }, { project, graph, roles }) =>
    stringsOf(valueAt(configOf(project, owner).value, 'require')).map((specifier) => ({
      specifier,
      folder: owner.folder,
      entries: graph.modules.filter((module) => roles.mayStart(module)),
    })),
  configure({ package: owner }, plan) {
    const { project } = plan.program;
    const commands = allCommands(project, owner, 'nyc');
    const config = configOf(project, owner);
    const [first] = commands;
    const hasC8 = versionInUse(project.packages, 'c8', owner) !== undefined;
    if (!convertsIn(plan, owner) || (hasC8 && !first)) return {};
    if (!first || !hasC8) return { findings: coverageLoss(plan, owner, 'nyc', commands) };
    if (needsNyc(commands, config))
      return {
        findings: [findingIn(first.script.file, { ...reason('c8CannotStandIn'), at: offsetInFile(first) })],
      };
    const scripts = rewriteCommands(commands, toC8).map((edit): ConfigEdit => ({
      ...edit,
      step: 'package-type',
      reason: reason('c8ReplacesNyc'),
    }));
    return { edits: [...scripts, ...configEdits(owner, config)] };
  },
};
