import { join } from 'node:path';
import type { Package } from '../../project/packages.js';
import { allValues, isKnown, itemsOf, readConfig, stringOf, valueAt } from '../support/config.js';
import type { Tool } from '../tool.js';

const SCRIPTS = /\.([cm]?[jt]sx?|es6)$/;
const BABEL_CONFIGS = [
  '.babelrc',
  '.babelrc.json',
  '.babelrc.js',
  '.babelrc.cjs',
  'babel.config.json',
  'babel.config.js',
  'babel.config.cjs',
];
/** Plugins that only turn syntax into older syntax. */
const SYNTAX_PLUGIN =
  /^(@babel\/(plugin-)?|babel-plugin-)?(syntax|proposal|transform)-(?!inline|define|remove|imports)/;

/** Whether Babel's config has a plugin that changes what plain code does, such as one that resolves aliases. */
function hasBabelPlugins({ folder, file }: Package): boolean {
  const roots = [
    ...BABEL_CONFIGS.map((name) => readConfig(join(folder, name))?.root),
    valueAt(readConfig(file)?.root, 'babel'),
  ];
  const lists = roots.flatMap((root) => allValues(root)).flatMap((value) => valueAt(value, 'plugins') ?? []);
  return lists.some(
    (list) =>
      !isKnown(list) ||
      itemsOf(list).some((item) => !SYNTAX_PLUGIN.test(stringOf(itemsOf(item)[0] ?? item) ?? '')),
  );
}

export const requireHooks: Tool = {
  name: 'hooks into require',
  docs: 'https://nodejs.org/api/modules.html#requireextensions',
  traits: [
    { specifier: /^(app-module-path|pirates|esm$)/, changes: 'loader' },
    {
      specifier: /^coffee-?script\/register/,
      changes: 'loader',
      hook: { kind: 'compiler', extensions: /\.(lit)?coffee$/ },
    },
    {
      specifier: /^((@swc-node|@swc|sucrase|esbuild)[/-]register|tsx\/cjs)/,
      changes: 'loader',
      hook: { kind: 'compiler', extensions: SCRIPTS },
    },
    {
      specifier: /^(@babel\/register|babel-(core\/)?register)/,
      changes: 'loader',
      hook: { kind: 'compiler', extensions: SCRIPTS, changesMeaning: hasBabelPlugins },
    },
    { specifier: /^(module-alias|tsconfig-paths)\/register(\.js)?$/, onlyAddsAliases: true },
  ],
};
