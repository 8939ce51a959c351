import { dirname, join, resolve } from 'node:path';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { readText } from '../../project/disk.js';
import { scriptCommands } from '../support/commands.js';
import { allValues, stringOf, valueAt } from '../support/config.js';
import { configsIn, scriptsAt, scriptsBelow } from '../support/files.js';
import { bundler } from './bundler.js';
const CONFIG_NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts'].map((extension) => `vite.config.${extension}`);

/** The scripts of the tags in a page. A path from `/` starts at the root of the site. */
function scriptsOfPage(program: ProgramAnalysis, root: string): Module[] {
  const sources = (readText(join(root, 'index.html')) ?? '').matchAll(
    /<script\b(?=[^>]*\btype=["']?module)[^>]*\bsrc=["']\/?([^"'?#]+)/g,
  );
  return scriptsAt(
    program,
    root,
    [...sources].map(([, path = '']) => path),
  );
}

export const vite = bundler({
  name: 'vite',
  docs: 'https://vite.dev/guide/features',
  configs: [{ name: /^vite\.config\.js$/, how: 'import' }],
  takes: { 'import-attributes': '>=5' },
  unwrapsDefault: true,
  bundles({ package: owner }, program) {
    const options = configsIn(program, owner, CONFIG_NAMES)[0]?.root;
    const root = resolve(owner.folder, stringOf(valueAt(options, 'root')) ?? '.');
    const entriesAt = (...path: string[]): Module[] =>
      scriptsAt(
        program,
        root,
        allValues(valueAt(options, 'build', ...path)).flatMap((one) => stringOf(one) ?? []),
      );
    const page = scriptsOfPage(program, root);
    // Components of other languages may be the only importers of what lies beside the page's script.
    const folders = page.map(({ path }) => dirname(path)).filter((folder) => folder !== owner.folder);
    const isSite = scriptCommands(owner, 'vite').length > 0 && valueAt(options, 'build', 'lib') === undefined;
    const beside = scriptsBelow(program, owner, isSite ? [...folders, join(root, 'src')] : folders);
    return [
      {
        entries: [
          ...page,
          ...beside.filter(({ facts }) => facts?.esSyntax),
          ...entriesAt('rollupOptions', 'input'),
        ],
      },
      { entries: entriesAt('lib', 'entry'), isExposed: true },
    ];
  },
});
