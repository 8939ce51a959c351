import { basename, dirname, join } from 'node:path';
import { isInside } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import { declaredRange } from '../../project/packages.js';
import { isAmong } from '../../project/versions.js';
import { allCommands, flagValues } from '../support/commands.js';
import { entriesOf, readConfig, stringsOf, valueAt } from '../support/config.js';
import type { Tool } from '../tool.js';

const CONFIGS = ['js', 'cjs', 'mjs', 'json', 'yaml', 'yml'].map((end) => `cucumber.${end}`);

const definesSteps = ({ edges }: Module): boolean =>
  edges.some(({ request }) => /^(@cucumber\/)?cucumber$/.test(request.specifier ?? ''));

export const cucumber: Tool = {
  name: 'cucumber',
  package: '@cucumber/cucumber',
  commands: ['cucumber-js', 'cucumber'],
  docs: 'https://github.com/cucumber/cucumber-js/blob/main/docs/esm.md',
  detect: (setup, _, inUse) => (inUse || declaredRange(setup.package, 'cucumber') ? setup : undefined),
  readers({ package: owner, version }, { program }) {
    const named = allCommands(program.project, owner, 'cucumber-js').flatMap((command) =>
      flagValues(command, '-c', '--config').map(({ value }) => join(command.folder, value)),
    );
    const isConfig = ({ path }: Module): boolean =>
      named.includes(path) || (dirname(path) === owner.folder && basename(path) === 'cucumber.js');
    const isSupport = (module: Module): boolean =>
      module.package === owner &&
      (isInside(join(owner.folder, 'features'), module.path) || definesSteps(module));
    return [
      // It takes each export of an ES module as a profile. `export default { default: … }` would be an empty one, and no scenario would run.
      { how: 'require', reads: isConfig, lacks: ['modules'], fixedName: !isAmong(version, '>=8') },
      // Support code is found by patterns, and required if a config lists it under `require`.
      { how: 'require', reads: isSupport, fixedName: true },
    ];
  },
  preloads({ package: owner }, { graph }) {
    const profiles = CONFIGS.flatMap((name) => entriesOf(readConfig(join(owner.folder, name))?.root));
    return profiles
      .flatMap(([, profile]) => stringsOf(valueAt(profile, 'requireModule')))
      .map((specifier) => ({ specifier, folder: owner.folder, entries: graph.modules.filter(definesSteps) }));
  },
};
