// Which files are ours to rewrite, and the names and formats that they end with.
import { kept, message, note } from '../entry.js';

export const codes = {
  'fixed-name': kept(
    'A file that cannot be renamed shares a folder with CommonJS',
    'Lift the finding of the other file, or move one of the two.',
  ),
  'read-as-text': kept(
    'Its text is used as data',
    'If it is really loaded as a module, load it by require or import only.',
  ),
  'bundled-file': kept('A bundle or a minified copy', 'Build it again from the converted source.'),
  'generated-file': kept('A generated file', 'Have its generator write an ES module, then run again.'),
  'owners-marker': kept(
    'A package.json of yours makes it CommonJS',
    'Delete that package.json, or name its folder in the paths.',
  ),
  'untyped-package': note(
    'The package gets no "type"',
    'Have that file written as .cjs or as an ES module. Then set "type": "module", and run again with --pure.',
  ),
  'unknown-tool': note(
    'A tool that cjs2esm does not know',
    'Run the tool once, to see that it takes the converted files.',
  ),
  'outside-paths': note('Outside the paths, and kept working', 'Convert it later by naming it in the paths.'),
  'ignored-file': note(
    'Ignored by git or built, so not rewritten',
    'Have whatever generates it write ES modules, or write the marker again.',
  ),
  'browser-script': note('A classic browser script', 'Nothing: a script tag loads it as before.'),
  'symlink-skipped': note('A symbolic link that leaves the project', 'Run cjs2esm where the link points.'),
};

/** Why a file must keep its name. */
export type Pin =
  | {
      why:
        | 'ignored'
        | 'built'
        | 'submodule'
        | 'generated'
        | 'compiled'
        | 'odd-extension'
        | 'no-extension'
        | 'public'
        | 'migration'
        | 'verify-command';
    }
  | { why: 'tool' | 'runner-misses' | 'runner-differs' | 'is-manual-mock' | 'has-manual-mock'; tool: string }
  | {
      why:
        | 'page'
        | 'link'
        | 'listed'
        | 'computed'
        | 'folder-named'
        | 'named-by-frozen'
        | 'loaded-by-frozen'
        | 'name-taken'
        | 'name-ignored'
        | 'has-snapshots'
        | 'may-name';
      file: string;
    }
  | { why: 'rooted'; file: string; specifier: string }
  | { why: 'pattern' | 'exported-pattern'; file: string; pattern: string };

const PIN_PHRASES: { [Why in Pin['why']]: (pin: Pin & { why: Why }) => string } = {
  ignored: () => 'git ignores it',
  built: () => 'it is build output',
  compiled: () => 'the build would write an ES module for it',
  submodule: () => 'it belongs to another repository',
  generated: () => 'it is generated under that name',
  'has-snapshots': ({ file }) => `its snapshots in ${file} go by its name`,
  'name-ignored': ({ file }) => `git would ignore ${file}`,
  'may-name': ({ file }) => `a path in ${file} may name it`,
  'odd-extension': () => 'its extension has no other form',
  'no-extension': () => 'it has no extension',
  public: () => 'it is public under that name',
  migration: () => 'a migration is recorded by its file name',
  'verify-command': () => 'the verify command names it',
  tool: () => 'its tool looks for that name',
  'runner-misses': ({ tool }) => `${tool} would not find it under another extension`,
  'runner-differs': ({ tool }) => `${tool} would not run it in the same way under another extension`,
  'is-manual-mock': ({ tool }) => `${tool} finds a manual mock by its name`,
  'has-manual-mock': ({ tool }) => `${tool} finds its manual mock by its name`,
  page: ({ file }) => `${file} loads it`,
  link: ({ file }) => `the symbolic link ${file} points to it`,
  listed: ({ file }) => `${file} lists its folder`,
  computed: ({ file }) => `${file} loads it by a computed path`,
  'folder-named': ({ file }) => `${file} names its folder`,
  'named-by-frozen': ({ file }) => `${file} names it, and is never rewritten`,
  'loaded-by-frozen': ({ file }) => `${file} loads it, and is never rewritten`,
  'name-taken': ({ file }) => `${file} exists`,
  rooted: ({ file, specifier }) => `${file} may load it as ${specifier}`,
  pattern: ({ file, pattern }) => `the pattern ${pattern} in ${file} matches it`,
  'exported-pattern': ({ file, pattern }) => `the pattern ${pattern} in ${file} names it`,
};

const describePin = (pin: Pin): string => (PIN_PHRASES[pin.why] as (pin: Pin) => string)(pin);

const underMarker = ({ folder }: { folder: string }): string =>
  `${folder}/ stays CommonJS under a package.json of its own.`;

export const messages = {
  cannotBecomeMjs: message(
    'fixed-name',
    ({ anchor, pin }: { anchor: string | undefined; pin: Pin | undefined }) => {
      const why = anchor ? `Its folder stays CommonJS for ${anchor}` : 'The package keeps its "type"';
      return `${why}, and this file cannot become .mjs: ${pin && describePin(pin)}.`;
    },
  ),
  cannotLeaveCjs: message(
    'fixed-name',
    ({ pin }: { pin: Pin | undefined }) => `This file must keep its extension: ${pin && describePin(pin)}.`,
  ),
  generatedFile: message(
    'generated-file',
    ({ generator }: { generator: string | undefined }) =>
      `${generator ? `${generator} writes this file` : 'The file says that it is generated'}, so the next build would undo a conversion.`,
  ),
  ownersMarker: message(
    'owners-marker',
    ({ marker }: { marker: string }) =>
      `${marker} says "type": "commonjs", and no run of cjs2esm is known to have written it.`,
  ),
  untypedPackage: message(
    'untyped-package',
    ({ file, why }: { file: string; why: 'output' | 'submodule' }) =>
      `${file} ${why === 'output' ? 'is CommonJS that is built or that git ignores' : 'is CommonJS of another repository'}, and no marker would last beside it. So the converted folders get markers, and converted files at the top become .mjs.`,
  ),
  untypedForFixedName: message(
    'untyped-package',
    ({ file, pin }: { file: string; pin: Pin }) =>
      `${file} stays CommonJS and cannot become .cjs: ${describePin(pin)}. So the converted folders get markers, and converted files at the top become .mjs.`,
  ),
  unknownTool: message(
    'unknown-tool',
    ({ tool, files }: { tool: string; files: number }) =>
      `How ${tool} reads its files is not known, so ${files === 1 ? 'the file that it is given stays' : `the ${files} files that it is given stay`} loadable by require and by import.`,
  ),
  unknownChecker: message(
    'unknown-tool',
    ({ tool, files }: { tool: string; files: number }) =>
      `${tool} is given ${files === 1 ? 'a converted file' : `${files} converted files`}, and whether it can read ES modules is not known.`,
  ),
  bundledFile: message(
    'bundled-file',
    () => 'The file is a bundle or a minified copy, which nobody edits and a script tag may load.',
  ),
  readAsText: message(
    'read-as-text',
    ({ reader }: { reader: string }) => `${reader} reads this file as text.`,
  ),
  sampleOfTest: message(
    'read-as-text',
    ({ test }: { test: string }) =>
      `Nothing loads this file, and ${test} hands its folder to the code under test, as a sample.`,
  ),
  unloadedFixture: message(
    'read-as-text',
    () => 'Nothing loads this fixture, so a test probably reads its text.',
  ),
  renamedOutsidePaths: message(
    'outside-paths',
    ({ name }: { name: string }) => `The file stays CommonJS as ${name}.`,
  ),
  markedOutsidePaths: message('outside-paths', underMarker),
  markedFrozen: message('ignored-file', underMarker),
  writesCommonJs: message(
    'ignored-file',
    ({ folder }: { folder: string }) => `This writes CommonJS to a .js file, so ${underMarker({ folder })}`,
  ),
  strandedCommonJs: message(
    'manual-config',
    () =>
      'This CommonJS file now lies in a package of ES modules, and is not ours to rename. Give it the extension .cjs.',
  ),
  linkLeavesProject: message(
    'symlink-skipped',
    () => 'The link points outside the project, so what it leads to is not converted.',
  ),
  notText: message(
    'not-text',
    ({ format }: { format: 'UTF-16' | 'binary' }) =>
      `The file is ${format}, which Node cannot run. It is left as it is.`,
  ),
  fileTooLarge: message(
    'file-too-large',
    ({ megabytes, limit }: { megabytes: number; limit: number }) =>
      `The file has ${megabytes} MB; the limit is ${limit} MB.`,
  ),
};
