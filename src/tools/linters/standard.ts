import { dirname } from 'node:path';
import { isInside } from '../../base/paths.js';
import type { Project } from '../../project/index.js';
import { majorOf } from '../../project/versions.js';
import { allCommands } from '../support/commands.js';
import type { Setup, Tool } from '../tool.js';
import { argumentsMatcher, flagsOf } from './arguments.js';
import { settingsIn } from './eslint/layers.js';
import { engineWithin, type Linter, readersOf } from './eslint/linter.js';
import { standardPreset } from './eslint/presets.js';
import { reviewFor } from './eslint/review.js';
import { excludeMatcher, ignoreMatcher } from './patterns.js';
import { followInList } from './renames.js';
import { Snapshot, tableOf, textsOf } from './snapshot.js';

const VALUED_FLAGS = '--env --global --plugin --parser --ext';
const SKIPPED = ['.*', '*.min.js', 'coverage/', 'vendor/'];

/** From each major version on: the ESLint within it, and the `ecmaVersion` of its rules. */
const RELEASES: [major: number, eslint: string, year: number][] = [
  [17, '8.57.0', 2022],
  [15, '7.13.0', 2021],
  [14, '6.8.0', 2019],
  [0, '5.16.0', 2018],
];

function linterOf(name: string, { package: top, version }: Setup, { packages }: Project): Linter {
  const [, eslint = '', year = 2022] =
    RELEASES.find(([major]) => (majorOf(version) ?? Infinity) >= major) ?? [];
  return {
    top,
    isFixed: true,
    engineOf: () => engineWithin(name, version, eslint, packages, top),
    read(snapshot) {
      const options = tableOf(tableOf(snapshot.manifestOf(top))[name]);
      const layers = [
        {
          settings: settingsIn({ ...standardPreset(year, name === 'semistandard'), parser: options.parser }),
        },
      ];
      const ignores = ignoreMatcher(top.folder, [...SKIPPED, ...textsOf(options.ignore)]);
      return { layersIn: () => layers, configOf: () => undefined, homeOf: () => undefined, ignores };
    },
  };
}

/** These have no config to change, so what is written must suit them as they are. */
const standardLike = (name: string, docs: string): Tool => ({
  name,
  docs,
  readers: (setup, plan) => readersOf(linterOf(name, setup, plan.program.project), plan),

  review(setup, plan, outcome, textOf) {
    const { project } = plan.program;
    const { package: owner } = setup;
    const pending = reviewFor(linterOf(name, setup, project), plan, outcome, textOf);
    followInList(pending, owner.file, [name, 'ignore'], (patterns) => excludeMatcher(owner.folder, patterns));
    return pending;
  },

  fixer(setup, { project }) {
    const commands = allCommands(project, setup.package, name);
    const { ignores } = linterOf(name, setup, project).read(new Snapshot(project));
    const isGiven = argumentsMatcher(commands, VALUED_FLAGS);
    return {
      package: name,
      bin: name,
      kind: 'formatter',
      args: [...flagsOf(commands[0], VALUED_FLAGS), '--fix'],
      accepts: (file) =>
        /\.([cm]?js|jsx)$/.test(file) &&
        isInside(setup.package.folder, dirname(file)) &&
        isGiven(file) &&
        !ignores(file),
    };
  },
});

export const standard = standardLike('standard', 'https://standardjs.com/');
export const semistandard = standardLike('semistandard', 'https://github.com/standard/semistandard');
