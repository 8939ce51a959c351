// What well-known packages do that reading their source would not show, or only at great cost.

/** What a package changes for the modules that load after it: a scope of `plan/effects`, by the specifier. */
const CHANGES: [RegExp, 'env' | 'loader'][] = [
  [/^(dotenv(-[\w-]+)?|@dotenvx\/dotenvx|env2|node-env-file)(\/|$)/, 'env'],
  [
    /^(@babel\/register|babel-(core\/)?register|(ts-node|coffee-?script|@swc-node|sucrase|esbuild)[/-]register|ts-node$|tsx\/cjs|esm$|app-module-path|pirates)/,
    'loader',
  ],
  // Instrumentation patches modules as they are required.
  [
    /^(newrelic|dd-trace|elastic-apm-node|applicationinsights|@opentelemetry\/(sdk-node|instrumentation$)|@google-cloud\/trace-agent)/,
    'loader',
  ],
];

export const knownChange = (specifier: string): 'env' | 'loader' | undefined =>
  CHANGES.find(([name]) => name.test(specifier))?.[1];

/** Hooks whose aliases we resolve ourselves, so nothing depends on when they are installed. */
export const isAliasHook = (specifier: string): boolean =>
  /^(module-alias|tsconfig-paths)\/register(\.js)?$/.test(specifier);

/** The side-effect import that does what `require(specifier)[method]()` does. */
export const sideEffectEntry = (specifier: string, method: string): string | undefined =>
  /^dotenv(-flow|-safe)?$/.test(specifier) && method === 'config' ? `${specifier}/config` : undefined;

/**
 * Libraries that reach into `require`. Those that work on a `module` change what the named file requires;
 * those that work on `everything` change what any file gets that is loaded afterwards.
 */
export function loaderMockReach(specifier: string): 'module' | 'everything' | undefined {
  if (/^(proxyquire|rewire|sandboxed-module|import-fresh|require-uncached|inject-loader)$/.test(specifier))
    return 'module';
  return /^(mock-require|mockery|require-inject|rewiremock(\/node)?|quibble|decache|clear-module|clear-require|stealthy-require)$/.test(
    specifier,
  )
    ? 'everything'
    : undefined;
}

/** Methods by which a general test library does the same. */
export function loaderMockMethods(
  specifier: string,
): { methods: RegExp; reach: 'module' | 'everything' } | undefined {
  if (specifier === 'tap') return { methods: /^(mock|mockRequire)$/, reach: 'everything' };
  return specifier === 'testdouble' ? { methods: /^replace$/, reach: 'everything' } : undefined;
}

/** Packages that patch core modules whenever they are used. */
export const patchedCoreModules = (specifier: string): string[] =>
  /^(mock-fs|memfs|fs-monkey)$/.test(specifier)
    ? ['fs', 'fs/promises']
    : /^(nock|msw\/node|global-agent(\/bootstrap)?|global-tunnel-ng)$/.test(specifier)
      ? ['http', 'https']
      : [];

/** Helpers whose calls change nothing but their arguments. */
export const isStatelessHelper = (specifier: string): boolean =>
  /^(node:)?(util|assert|path)$|^(inherits|minimalistic-assert|invariant|object-assign|xtend|extend|util-deprecate|merge-descriptors|utils-merge|setprototypeof|tslib)$/.test(
    specifier,
  );

/** What browserify and webpack put at the top of their output. */
export const looksBundled = (text: string): boolean =>
  /["']MODULE_NOT_FOUND["'].{0,60}\{exports:\s?\{\}\}|\/\/ webpackBootstrap/.test(text.slice(0, 5000));
