// What well-known shared configs set, of the settings that modules touch. They stand in for a config that is a program,
// or is not installed.
import type { Table } from '../snapshot.js';

export const on = (...names: string[]): Table => Object.fromEntries(names.map((name) => [name, 'error']));

/** https://github.com/eslint-community/eslint-plugin-n#-configs */
function nodePreset(plugin: string, isModule: boolean, isFlat: boolean): Table {
  const rules = ['missing', 'extraneous', 'unpublished'].flatMap((kind) => [
    `no-${kind}-require`,
    `no-${kind}-import`,
  ]);
  const access = isModule ? 'off' : 'readonly';
  return {
    env: { node: true },
    parserOptions: {
      ecmaVersion: isFlat ? undefined : plugin === 'node' ? 2019 : 2021,
      sourceType: isModule ? 'module' : isFlat ? 'commonjs' : 'script',
    },
    globals: {
      __dirname: access,
      __filename: access,
      exports: isModule ? 'off' : 'writable',
      module: access,
      require: access,
    },
    rules: {
      ...on(
        ...[...rules, 'no-unsupported-features/node-builtins', 'no-unsupported-features/es-builtins'].map(
          (name) => `${plugin}/${name}`,
        ),
      ),
      [`${plugin}/no-unsupported-features/es-syntax`]: ['error', { ignores: isModule ? ['modules'] : [] }],
    },
  };
}

/** `recommended` goes by the `"type"` of the package. As an eslintrc it also goes by the extension. */
function nodeConfig(plugin: string, name: string, isTyped: boolean): Table {
  const isFlat = name.startsWith('flat/');
  const preset = (isModule: boolean): Table => nodePreset(plugin, isModule, isFlat);
  if (/-(module|script)$/.test(name)) return preset(name.endsWith('module'));
  if (name === 'flat/recommended') return preset(isTyped);
  const overrides = [
    { files: '*.cjs', ...preset(false) },
    { files: '*.mjs', ...preset(true) },
  ];
  return { ...preset(isTyped), overrides };
}

/** https://github.com/import-js/eslint-plugin-import#config---legacy-eslintrc */
function importConfig(plugin: string, name: string): Table {
  const warnings = on(
    ...['no-named-as-default', 'no-named-as-default-member'].map((rule) => `${plugin}/${rule}`),
  );
  if (name.endsWith('recommended'))
    return { parserOptions: { ecmaVersion: 2018, sourceType: 'module' }, rules: warnings };
  return name.endsWith('warnings') ? { rules: warnings } : {};
}

/** `plugin:NAME/CONFIG`, for the plugins that compute their configs. */
export function pluginPreset(plugin: string, name: string, isTyped: boolean): Table | undefined {
  switch (plugin) {
    case 'n':
    case 'node':
      return nodeConfig(plugin, name, isTyped);
    case 'import':
    case 'import-x':
      return importConfig(plugin, name);
    case '@typescript-eslint':
      return /eslint-?recommended|disable/i.test(name)
        ? {}
        : { parser: '@typescript-eslint/parser', parserOptions: { sourceType: 'module' } };
    case 'unicorn':
      return {
        parserOptions: name.startsWith('flat/') ? {} : { sourceType: 'module' },
        rules: on('unicorn/prefer-node-protocol', 'unicorn/prefer-export-from'),
      };
    case 'prettier':
      return PRETTIER;
    default:
      return undefined;
  }
}

export const NO_UNDEF: Table = { rules: on('no-undef') };

const PRETTIER: Table = {
  rules: Object.fromEntries(
    'quotes semi indent max-len comma-dangle object-curly-spacing object-curly-newline space-before-function-paren'
      .split(' ')
      .map((name) => [name, 'off']),
  ),
};

/** https://github.com/airbnb/javascript/tree/master/packages/eslint-config-airbnb-base */
const AIRBNB: Table = {
  env: { node: true, es6: true },
  parserOptions: { ecmaVersion: 2018, sourceType: 'module' },
  rules: {
    ...on(
      'no-undef',
      'no-shadow',
      'no-underscore-dangle',
      'no-await-in-loop',
      'import/no-cycle',
      'import/prefer-default-export',
    ),
    ...on('import/no-named-as-default', 'import/no-named-as-default-member', 'import/no-mutable-exports'),
    ...on('import/no-extraneous-dependencies'),
    'import/extensions': ['error', 'ignorePackages', { js: 'never', mjs: 'never', jsx: 'never' }],
    'import/order': ['error', { groups: [['builtin', 'external', 'internal']] }],
    'max-len': ['error', 100],
    'comma-dangle': ['error', 'always-multiline'],
    'object-curly-newline': ['error', { minProperties: 4 }],
  },
};

/** https://standardjs.com/rules */
export const standardPreset = (ecmaVersion: number, hasSemicolons: boolean): Table => ({
  env: { node: true, [`es${Math.min(ecmaVersion, 2021)}`]: true },
  parserOptions: { ecmaVersion, sourceType: 'module' },
  rules: {
    ...on('no-undef', 'import/first'),
    quotes: ['error', 'single'],
    semi: ['error', hasSemicolons ? 'always' : 'never'],
    indent: ['error', 2],
    'comma-dangle': ['error', 'never'],
    'object-curly-spacing': ['error', 'always'],
    'space-before-function-paren': ['error', 'always'],
  },
});

/** By the name that `extends` has for it. */
export function sharedPreset(name: string): Table | undefined {
  if (/^airbnb(-base)?$/.test(name)) return AIRBNB;
  if (/^(semi)?standard$/.test(name)) return standardPreset(2020, name !== 'standard');
  return /^prettier($|\/)/.test(name) ? PRETTIER : undefined;
}
