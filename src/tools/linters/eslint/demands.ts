// The settings that must change for ES modules, rule by rule.
import { extname } from 'node:path';
import { semver } from '../../../base/libraries.js';
import { isRelative, isTypeScript } from '../../../base/paths.js';
import type { Module } from '../../../graph/module.js';
import { declaredRange, type Manifest } from '../../../project/packages.js';
import { type Table, tableOf, textsOf } from '../snapshot.js';
import { ALL_SYNTAX, type Syntax, type Written, YEAR_OF } from '../written.js';
import type { Effective, Rule } from './effective.js';
import type { Key } from './layers.js';
import type { Parser } from './parsers.js';

export type Demand = [key: Key, value: unknown];

/** Converted files that have the same settings. */
export interface Group {
  files: readonly Written[];
  /** The final path of one of them. */
  path: string;
  before: Effective;
  now: Effective;
  parser: Parser;
  /** Their package.json after the run. */
  manifest: Manifest;
}

export const setRule = ({ name, severity }: Rule, ...options: unknown[]): Demand[] => [
  [`rules.${name}`, [severity, ...options]],
];

export const turnOff = ({ name }: Rule): Demand[] => [[`rules.${name}`, 'off']];

/** Adds names to a list among the rule's options. */
export function listIn(rule: Rule, key: string, names: readonly string[]): Demand[] {
  const options = tableOf(rule.options[0]);
  const listed = textsOf(options[key]);
  const missing = names.filter((name) => !listed.includes(name));
  return missing.length > 0 ? setRule(rule, { ...options, [key]: [...listed, ...missing] }) : [];
}

const specifiersOf = ({ files }: Group): string[] =>
  files.flatMap(({ imports }) => imports.map(({ value }) => value));

/** Whether the conversion has made one of the files import the name, or use it as a global. */
const bringsIn = ({ files }: Group, name: string): boolean =>
  files.some(
    (file) =>
      file.gainsGlobal(name) ||
      (file.text.includes(name) && file.scopes.top.bindings?.get(name)?.kind === 'import'),
  );

function sourceType({ now, path }: Group): Demand[] {
  const isModule =
    now.sourceTypeOf(path) === 'module' && !(now.dialect === 'eslintrc' && now.isUncertain('sourceType'));
  const parserIsTold = (now.get('parserOptions.sourceType') ?? 'module') !== 'module';
  return [
    ...(isModule ? [] : [['sourceType', 'module'] satisfies Demand]),
    ...(parserIsTold ? [['parserOptions.sourceType', 'module'] satisfies Demand] : []),
  ];
}

/** An `ecmaVersion` that is written out overrules `env: { es2024: true }`, so it must not be older than that. */
export const yearToKeep = (before: Effective): number =>
  before.get('ecmaVersion') === undefined && before.dialect === 'eslintrc'
    ? Math.max(0, ...before.environmentYears())
    : before.year;

/** The oldest standard that has what was written and the parser can read. One up to `given` may be missed. */
function yearNeeded(files: readonly Written[], lacks: readonly Syntax[], given: number): number {
  const newestFirst = ALL_SYNTAX.filter(
    (syntax) => !lacks.includes(syntax) && YEAR_OF[syntax] > given,
  ).reverse();
  const newest = newestFirst.find((syntax) => files.some((file) => file.uses(syntax)));
  const year = YEAR_OF[newest ?? 'modules'];
  return Math.max(year, given) >= YEAR_OF['import-meta']
    ? year
    : files.reduce((most, { tree }) => Math.max(most, tree.year), year);
}

function ecmaVersion({ files, before, now, parser: { lacks, newestYear } }: Group): Demand[] {
  const key =
    now.get('parserOptions.ecmaVersion') === undefined ? 'ecmaVersion' : 'parserOptions.ecmaVersion';
  const isSet = now.get(key) !== undefined;
  if (newestYear === undefined) return isSet && now.year < YEAR_OF.modules ? [[key, YEAR_OF.modules]] : [];
  const needed = Math.min(newestYear, yearNeeded(files, lacks, now.year));
  const kept = yearToKeep(before);
  if (now.year >= needed && (!isSet || now.year >= kept)) return [];
  // A config that we cannot read may name a later version, which only the newest is sure not to lower.
  const year = now.isUncertain(key) ? newestYear : Math.max(needed, kept);
  return [[key, year === Infinity ? 'latest' : year]];
}

/** The globals that a conversion may bring in, with the year of their standard. The others are Node's. */
const ADDED_GLOBALS = { globalThis: 2020, Reflect: 2015, Promise: 2015, URL: undefined, process: undefined };

function addedGlobals({ files, now }: Group): Demand[] {
  const year = now.dialect === 'flat' ? now.year : Math.max(0, ...now.environmentYears());
  const hasNode = now.get('env.node') ?? now.get('env.nodeBuiltin');
  return Object.entries(now.rule('no-undef') ? ADDED_GLOBALS : {}).flatMap(([name, since]): Demand[] => {
    const isDefined = now.get(`globals.${name}`) !== undefined || (since ? year >= since : hasNode);
    return !isDefined && files.some((file) => file.gainsGlobal(name))
      ? [[`globals.${name}`, 'readonly']]
      : [];
  });
}

/** The mode of `import/extensions`, and those of single extensions. */
export function extensionModes({ options }: Rule): { mode: string; byExtension: Table; others: Table } {
  const [mode = 'never'] = options.filter((option) => typeof option === 'string');
  const table = tableOf(options.find((option) => typeof option === 'object'));
  const { pattern, ...others } = table;
  const isNested = pattern !== undefined || 'ignorePackages' in table || 'checkTypeImports' in table;
  return isNested
    ? { mode, byExtension: tableOf(pattern), others }
    : { mode, byExtension: table, others: {} };
}

/** `['error', 'ignorePackages', { js: 'never' }]` becomes `['error', 'ignorePackages']`. */
function importExtensions(group: Group): Demand[] {
  const rule = group.now.rule('import/extensions');
  if (!rule) return [];
  const { mode, byExtension, others } = extensionModes(rule);
  const used = specifiersOf(group).flatMap(
    (specifier) => /\/.*\.([cm]?js|jsx|json)$/.exec(specifier)?.[1] ?? [],
  );
  if (!used.some((extension) => (byExtension[extension] ?? mode) === 'never')) return [];
  const pattern = Object.fromEntries(
    Object.entries(byExtension).filter(([name]) => !/^([cm]?js|jsx|json)$/.test(name)),
  );
  // `./a.js` stands for `a.ts`, whose own extension is never written.
  if (mode === 'never' && group.files.some(({ module }) => isTypeScript(module.path))) pattern.ts = 'never';
  const table = Object.keys(others).length > 0 ? { ...others, pattern } : pattern;
  return setRule(
    rule,
    mode === 'never' ? 'ignorePackages' : mode,
    ...(Object.keys(table).length > 0 ? [table] : []),
  );
}

function fileExtensions(group: Group): Demand[] {
  const rule = group.now.rule('n/file-extension-in-import');
  const [mode, byExtension] = rule?.options ?? [];
  const isBanned = (specifier: string): boolean =>
    isRelative(specifier) && (tableOf(byExtension)[extname(specifier)] ?? mode) === 'never';
  return rule && specifiersOf(group).some(isBanned) ? setRule(rule, 'always') : [];
}

/** Node finds no folder's index for an import. */
function indexFiles(group: Group): Demand[] {
  const segments = group.now.rule('import/no-useless-path-segments');
  const { noUselessIndex, ...others } = tableOf(segments?.options[0]);
  const index = group.now.rule('unicorn/import-index');
  if (!noUselessIndex && !index) return [];
  if (!specifiersOf(group).some((specifier) => /^\..*\/index\.[cm]?js$/.test(specifier))) return [];
  return [
    ...(segments && noUselessIndex ? setRule(segments, { ...others, noUselessIndex: false }) : []),
    ...(index && !tableOf(index.options[0]).ignoreImports ? turnOff(index) : []),
  ];
}

/** Whether a rule of eslint-plugin-n holds the code to a Node that lacks what came in `since`. */
export function targetsNodeBefore(since: string, rule: Rule, now: Effective, { engines }: Manifest): boolean {
  const setting = tableOf(now.get('settings.n') ?? now.get('settings.node'));
  const range = semver().validRange(
    String(tableOf(rule.options[0]).version ?? setting.version ?? engines?.node ?? '>=8'),
  );
  return range === null || semver().intersects(range, `<${since}`);
}

function unsupportedSyntax({ now, files, manifest }: Group): Demand[] {
  const rule = now.rule('n/no-unsupported-features/es-syntax');
  // To eslint-plugin-node, no version of Node has modules.
  if (!rule || !(rule.name.startsWith('node/') || targetsNodeBefore('12.17', rule, now, manifest))) return [];
  // The owner has excused those that were there, perhaps by comments, which a linter would now report as unused.
  const isDynamic = files.some((file) => file.gainsImportCall());
  return listIn(rule, 'ignores', isDynamic ? ['modules', 'dynamicImport'] : ['modules']);
}

/** By rule, what a conversion may bring in, and the Node that first had it. */
const ADDED_BUILT_INS = {
  'node-builtins': { 'module.createRequire': '12.2', URL: '10' },
  'es-builtins': { globalThis: '12' },
};

function unsupportedBuiltIns(group: Group): Demand[] {
  const { now, manifest } = group;
  return Object.entries(ADDED_BUILT_INS).flatMap(([kind, builtIns]) => {
    const rule = now.rule(`n/no-unsupported-features/${kind}`);
    const rejected = Object.entries(builtIns).flatMap(([name, since]) =>
      rule && bringsIn(group, name.replace(/.*\./, '')) && targetsNodeBefore(since, rule, now, manifest)
        ? name
        : [],
    );
    return rule ? listIn(rule, 'ignores', rejected) : [];
  });
}

/** What the owner has set for `n/no-missing-require` is meant for `n/no-missing-import` now. */
function twinRules({ before, now }: Group): Demand[] {
  const names = ['n', 'node'].flatMap((plugin) =>
    ['missing', 'extraneous', 'unpublished'].map((kind) => `${plugin}/no-${kind}`),
  );
  return names.flatMap((name): Demand[] => {
    const [ofRequire, ofImport] = [`rules.${name}-require`, `rules.${name}-import`] as const;
    const rank = (key: Key): number => before.layers.findLastIndex(({ settings }) => settings.has(key));
    const textOf = (value: unknown): string => JSON.stringify(value ?? 'off');
    const wanted = now.get(ofRequire);
    // Where files that share a section want different settings, off fails none of them.
    const isOffForOthers = now.get(ofImport) === 'off' && before.get(ofImport) !== 'off';
    const differs = textOf(wanted) !== textOf(now.get(ofImport));
    return rank(ofRequire) > rank(ofImport) && differs && !isOffForOthers ? [[ofImport, wanted]] : [];
  });
}

/** A test runner hands out its globals through a package that it installs itself, as with `@jest/globals`. */
function undeclaredPackages({ files, now }: Group): Demand[] {
  const isAdded = (specifier: string, module: Module): boolean =>
    /^@[^/]+\/globals$/.test(specifier) &&
    declaredRange(module.package, specifier) === undefined &&
    !module.edges.some(({ request }) => request.specifier === specifier);
  const names = [
    ...new Set(
      files
        .filter(({ text }) => text.includes('/globals'))
        .flatMap(({ imports, module }) =>
          imports.flatMap(({ value }) => (isAdded(value, module) ? value : [])),
        ),
    ),
  ];
  const [ofImport, ofNode] = [
    now.rule('import/no-extraneous-dependencies'),
    now.rule('n/no-extraneous-import'),
  ];
  const key: Key = `settings.${ofImport?.name.split('/')[0]}/core-modules`;
  const listed = textsOf(now.get(key));
  const missing = names.filter((name) => !listed.includes(name));
  return [
    ...(ofImport && missing.length > 0 ? [[key, [...listed, ...missing]] satisfies Demand] : []),
    ...(ofNode ? listIn(ofNode, 'allowModules', names) : []),
  ];
}

/** In a module, `strict` rejects each directive that it asked for in a script. */
function strictRule({ files, before, now, path }: Group): Demand[] {
  const rule = now.rule('strict');
  return rule &&
    before.sourceTypeOf(path) !== 'module' &&
    files.some((file) => file.text.includes('use strict') && file.tree.hasDirective)
    ? turnOff(rule)
    : [];
}

/** Each is asked in turn, and sees what those before it have changed. */
export const DEMANDS_OF_MODULES: readonly ((group: Group) => Demand[])[] = [
  ecmaVersion,
  sourceType,
  addedGlobals,
  importExtensions,
  fileExtensions,
  indexFiles,
  unsupportedSyntax,
  unsupportedBuiltIns,
  twinRules,
  undeclaredPackages,
  strictRule,
];
