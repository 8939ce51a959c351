// Config files: which version of each tool reads one as an ES module.

export interface ConfigKind {
  name: RegExp;
  tool: string;
  /** The first major version that reads an ES module under the `.js` name. `Infinity` if none does. */
  modulesSince: number;
  /** The tool does not find the file under the `.cjs` name. */
  fixedName?: boolean;
  /** The tool may `require` the file, so it needs the `'module.exports'` export. */
  required?: boolean;
}

const CONFIGS: ConfigKind[] = [
  { name: /^\.eslintrc\.js$/, tool: 'eslint', modulesSince: Infinity },
  { name: /^eslint\.config\.js$/, tool: 'eslint', modulesSince: 0 },
  { name: /^(\.prettierrc|prettier\.config)\.js$/, tool: 'prettier', modulesSince: 3 },
  { name: /^\.mocharc\.js$/, tool: 'mocha', modulesSince: 12, required: true },
  { name: /^jest\.config\.js$/, tool: 'jest', modulesSince: 0 },
  // Jest and other callers load Babel's config synchronously.
  { name: /^(\.babelrc|babel\.config)\.js$/, tool: '@babel/core', modulesSince: 8, required: true },
  { name: /^webpack\.config\.js$/, tool: 'webpack', modulesSince: 5, required: true },
  { name: /^rollup\.config\.js$/, tool: 'rollup', modulesSince: 0 },
  { name: /^(vite|vitest|playwright|cypress|ava)\.config\.js$/, tool: 'vite', modulesSince: 0 },
  { name: /^(\.postcssrc|postcss\.config)\.js$/, tool: 'postcss-cli', modulesSince: 11, required: true },
  { name: /^tailwind\.config\.js$/, tool: 'tailwindcss', modulesSince: 3, required: true },
  { name: /^(\.commitlintrc|commitlint\.config)\.js$/, tool: '@commitlint/cli', modulesSince: 19 },
  { name: /^(\.stylelintrc|stylelint\.config)\.js$/, tool: 'stylelint', modulesSince: 16 },
  { name: /^(\.lintstagedrc|lint-staged\.config)\.js$/, tool: 'lint-staged', modulesSince: 12 },
  { name: /^(\.nycrc|nyc\.config)\.js$/, tool: 'nyc', modulesSince: Infinity },
  { name: /^gruntfile\.js$/i, tool: 'grunt', modulesSince: Infinity },
  { name: /^gulpfile\.js$/i, tool: 'gulp', modulesSince: 0, required: true },
  { name: /^knexfile\.js$/, tool: 'knex', modulesSince: 0, fixedName: true, required: true },
  { name: /^next\.config\.js$/, tool: 'next', modulesSince: 0, fixedName: true },
  {
    name: /^(ecosystem\.config|karma\.conf)\.js$/,
    tool: 'pm2 or karma',
    modulesSince: 0,
    fixedName: true,
    required: true,
  },
];

const ANY_CONFIG = new RegExp(CONFIGS.map(({ name }) => name.source).join('|'), 'i');

export const configKind = (fileName: string): ConfigKind | undefined =>
  ANY_CONFIG.test(fileName) ? CONFIGS.find(({ name }) => name.test(fileName)) : undefined;

/** Migration tools record what they have applied by file name. */
export const isMigration = (path: string): boolean =>
  /(^|\/)(migrations?|migrate|seeders|seeds)\/[^/]+$/.test(path);

/** Files that tests read or run as samples. */
export const isFixture = (path: string): boolean => /(^|\/)_*(test)?fixtures?_*\//.test(path);
