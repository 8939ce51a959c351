// What the name of a file says about it, by the customs of all tools.

/** Migration tools record what they have applied by file name. */
export const isMigration = (path: string): boolean =>
  /(^|\/)(migrations?|migrate|seeders|seeds)\/[^/]+$/.test(path);

/** Files that tests read or run as samples. */
export const isFixture = (path: string): boolean => /(^|\/)_*(test)?fixtures?_*\//.test(path);

export const looksLikeTest = (name: string): boolean =>
  /(^|\/)(tests?|specs?|__tests__)\/|(^|[/._-])(test|spec)\.[cm]?[jt]s$|(^|\/)test-[^/]*$/i.test(name);

/** `webpack.config.js`, `karma.conf.js`, `.eslintrc.js`, `gulpfile.js`. */
export const looksLikeConfig = (path: string): boolean =>
  /(^|[/\\])([\w.-]+\.conf(ig)?(\.[\w-]+)?|\.[\w-]+(rc)?|(gulp|grunt|knex|plop|danger|jake|shipit)file)\.[cm]?[jt]s$/i.test(
    path,
  );
