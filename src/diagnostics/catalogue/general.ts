// Files that cannot be read, the limits of their readers, and the package as a whole.
import { bridged, kept, message, note, requireCall, warning } from '../entry.js';

export const codes = {
  'required-by-commonjs': kept(
    'Required where an ES module cannot be',
    'Lift the finding of the file that requires it.',
  ),
  'commonjs-config': kept(
    'A config that its tool reads only as CommonJS',
    'Upgrade the tool, then name this file in the paths to convert it.',
  ),
  'not-for-browser': kept(
    'Needs something that browsers lack',
    'Turn it into a static import, or move this code out of the browser bundle.',
  ),
  'public-on-node18': kept(
    'Node 18 consumers could no longer require it',
    'Use --target node20, or mark the package private.',
  ),
  'named-commonjs': kept('A .cjs file that could be converted', 'Name it in the paths, or run with --pure.'),
  'kept-by-request': kept('Kept on request', 'Take it out of --keep, or remove its cjs2esm-keep comment.'),
  'internal-error': kept('A fault in cjs2esm', 'Please report it, with this file. The file works as before.'),
  'file-too-large': kept(
    'Too large to analyse',
    'If it is generated, convert its generator. Otherwise split it.',
  ),
  'file-too-deep': kept('Nested too deeply to analyse', 'If it holds data, move that into a JSON file.'),
  'require-api': bridged(
    'A part of require that has no ES equivalent',
    'Use import.meta.resolve where a URL will do.',
  ),
  'parse-error': warning('Does not parse', 'Fix the syntax, or pass --ignore if it is not JavaScript.'),
  'mixed-syntax': warning(
    'ES syntax in a file that cannot be converted',
    'Remove the cause, and run again. For module.hot, webpack has import.meta.webpackHot.',
  ),
  'not-text': warning('Not UTF-8 text', 'Save it as UTF-8, or pass --ignore if it is not JavaScript.'),
  'assumed-path': warning(
    'A path that could not be looked up',
    'Pass the real filename to transformSource, so that it can see the files beside it.',
  ),
  'case-mismatch': warning(
    'The letter case of a path differs from the file',
    'Nothing, if the corrected path is the file that was meant.',
  ),
  'manual-config': warning(
    'A setting that you need to change',
    'Make the change by hand: the config is code, or is not ours to edit.',
  ),
  'tool-config': note('A setting was changed for a tool', 'Review it with the rest of the diff.'),
  'engines-raised': note(
    'The result needs a newer Node',
    'Release this as a major version, or choose an older --target.',
  ),
  'deep-imports': note(
    'Consumers may require files inside the package',
    'Name such files with --public, so that require gives the same value as before.',
  ),
};

const FEATURE_NAMES = {
  'import-meta-main': 'import.meta.main',
  'require-of-modules': 'require of an ES module',
  'import-meta-dirname': 'import.meta.dirname',
  'json-imports': 'JSON imports',
  modules: 'ES modules',
};

/** What may raise `engines.node`. */
export type RaisingFeature = keyof typeof FEATURE_NAMES;

export interface AboutRequire {
  specifier: string;
}

export const messages = {
  doesNotParse: message(
    'parse-error',
    ({ error }: { error: string }) => `${error}. The file is left as it is.`,
  ),
  nestsTooDeeply: message('file-too-deep', () => 'The file nests more deeply than the parser can follow.'),
  analysisFailed: message(
    'internal-error',
    ({ error }: { error: string }) => `Analysing the file failed: ${error}.`,
  ),
  editFailed: message(
    'internal-error',
    ({ error }: { error: string }) => `Editing the file failed: ${error}.`,
  ),
  namedCommonJs: message('named-commonjs', () => 'Only its extension keeps this file CommonJS.'),
  keptByComment: message('kept-by-request', () => 'The file has a cjs2esm-keep comment.'),
  keptByFlag: message('kept-by-request', () => 'The file matches --keep.'),
  cannotKeepEsSyntax: message(
    'mixed-syntax',
    (_: void, because) => `${because} It has ES syntax, so it is left as it is.`,
  ),
  classicScript: message(
    'browser-script',
    ({ page }: { page: string }) =>
      `${page} serves or loads this file as a classic script, so it is left as it is.`,
  ),
  configIsCommonJs: message(
    'commonjs-config',
    ({ tool }: { tool: string }) => `${tool} reads this config as CommonJS.`,
  ),
  assignsToFrozenExports: message(
    'sloppy-assignment',
    ({ file }: { file: string }) => `The file assigns to a property of ${file}, which is frozen.`,
  ),
  assignsToArguments: message('now-strict', ({ others }: { others: number }) => {
    const subject = others > 0 ? `This file and ${others} more assign` : 'This file assigns';
    return `${subject} to properties of arguments. Where one is a primitive or frozen, that was ignored and now throws.`;
  }),
  asksWhatOnlyNodeKnows: message(
    'not-for-browser',
    () => 'The file asks for its own path or whether it was started, which only Node can tell.',
  ),
  browserLacksRequire: message('not-for-browser', (_: void, because) =>
    `A browser has no require. ${because}`.trim(),
  ),
  publicOnOldNode: message(
    'public-on-node18',
    ({ node }: { node: string }) => `Consumers require this file, and ${node} cannot require an ES module.`,
  ),
  toolRequiresOnOldNode: message(
    'required-by-commonjs',
    ({ tool, node }: { tool: string | undefined; node: string }) =>
      `${tool ? `${tool} requires this file` : 'The path of this file is handed to code that may require it'}, and ${node} cannot require an ES module.`,
  ),
  requiredByCommonJs: message(
    'required-by-commonjs',
    ({ file, tool }: { file: string; tool: string }) =>
      `${file} requires this file, and ${tool} cannot require an ES module.`,
  ),
  exportsAreStubbed: message(
    'stubbed-module',
    ({ file }: { file: string }) => `${file} assigns to the exports of this file, or stubs them.`,
  ),
  pathIsComputed: message(
    'computed-require',
    () => 'This require stays: its path is only known at run time.',
  ),
  fileReadsParent: message(
    'needs-parent',
    ({ specifier }: AboutRequire) =>
      `${requireCall(specifier)} stays: that file reads module.parent, which an import does not set.`,
  ),
  targetUnreadable: message(
    'unresolved-require',
    ({ specifier }: AboutRequire) =>
      `${requireCall(specifier)} stays: that file cannot be read, so its exports are unknown.`,
  ),
  importFindsAnotherFile: message(
    'dual-package',
    ({ specifier }: AboutRequire) =>
      `${requireCall(specifier)} stays: package.json gives import another file than require.`,
  ),
  resolveStays: message(
    'require-api',
    () => 'require.resolve stays: it finds a path by the rules of require.',
  ),
  requireMemberStays: message('require-api', ({ member }: { member: string }) =>
    member ? `require.${member} stays.` : 'require is used as a value.',
  ),
  onlyEntryIsPublic: message(
    'deep-imports',
    () =>
      'Only the entry point and the files that the README loads are treated as public, though the package has no exports map to stop consumers from requiring other files.',
  ),
  enginesRaised: message(
    'engines-raised',
    ({ from, to, feature }: { from: string; to: string; feature: RaisingFeature }) =>
      `engines.node goes from ${from} to ${to}, for ${FEATURE_NAMES[feature]}.`,
  ),
};
