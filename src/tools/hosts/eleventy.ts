import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { isAmong } from '../../project/versions.js';
import { readConfig, stringOf, valueAt } from '../support/config.js';
import { isOneOf, scriptsMatching, scriptsNamed, withAllTheyLoad } from '../support/files.js';
import type { Tool } from '../tool.js';
const CONFIG_NAME = /^(\.eleventy|eleventy\.config)\.c?js$/;

/** Data files, directory data and templates. */
function contentOf(program: ProgramAnalysis, owner: Package): Module[] {
  const folders = scriptsNamed(program, owner, CONFIG_NAME).map(({ path }) =>
    stringOf(valueAt(readConfig(path)?.root, 'dir', 'data')),
  );
  const data = ['_data', ...folders.flatMap((folder) => folder?.replace(/^(\.\.?\/)+/, '') ?? [])].map(
    (folder) => `**/${folder}/**`,
  );
  return scriptsMatching(program, owner, [...data, '**/*.{11ty,11tydata}.{js,cjs}']);
}

export const eleventy: Tool = {
  name: 'Eleventy',
  package: '@11ty/eleventy',
  docs: 'https://www.11ty.dev/docs/cjs-esm/',
  configs: [
    { name: /^\.eleventy\.js$/, how: 'import', findsRenamed: false },
    { name: /^eleventy\.config\.js$/, how: 'import' },
  ],
  readers({ package: owner, version }, { program }) {
    const content = contentOf(program, owner);
    const configs = scriptsNamed(program, owner, CONFIG_NAME);
    if (isAmong(version, '<3')) {
      const reads = isOneOf(withAllTheyLoad(program, [...configs, ...content]));
      return [
        { how: 'run', reads, lacks: ['modules'], upgrade: { package: '@11ty/eleventy', version: '3' } },
      ];
    }
    return [
      // It unwraps the default only when that is the sole export.
      { how: 'import', reads: isOneOf(content), exports: 'default-only' },
      // `module.exports.config = …` is read as a name beside the default.
      {
        how: 'import',
        reads: isOneOf(configs.filter(({ facts }) => facts?.exports.members.has('config'))),
        exports: 'by-name',
      },
    ];
  },
};
