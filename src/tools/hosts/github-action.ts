import type { Module } from '../../graph/module.js';
import type { Feature } from '../reader.js';
import { stringOf, valueAt } from '../support/config.js';
import { configsIn, isOneOf, scriptsAt, withAllTheyLoad } from '../support/files.js';
import type { Setup, Tool } from '../tool.js';
export const githubAction: Tool<Setup & { scripts: Module[] }> = {
  name: 'GitHub Actions',
  commands: [],
  docs: 'https://docs.github.com/en/actions/reference/workflows-and-actions/metadata-syntax#runs-for-javascript-actions',
  detect(setup, program) {
    const runs = valueAt(configsIn(program, setup.package, ['action.yml', 'action.yaml'])[0]?.root, 'runs');
    const version = /^node(\d+)/.exec(stringOf(valueAt(runs, 'using')) ?? '')?.[1];
    const paths = ['pre', 'main', 'post'].flatMap((key) => stringOf(valueAt(runs, key)) ?? []);
    return version === undefined
      ? undefined
      : { ...setup, version: `node${version}`, scripts: scriptsAt(program, setup.package.folder, paths) };
  },
  readers({ scripts, version = '' }, { program }) {
    const lacks: Record<string, Feature[] | undefined> = {
      node12: ['modules'],
      node16: ['import-attributes', 'require-of-modules'],
    };
    const sources = scripts.filter(({ file }) => !file?.frozen);
    return [
      { how: 'import', reads: isOneOf(sources) },
      {
        how: 'run',
        reads: isOneOf(withAllTheyLoad(program, sources)),
        lacks: lacks[version],
        label: `The runtime ${version}`,
      },
    ];
  },
};
