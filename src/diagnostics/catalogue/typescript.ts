// TypeScript, and the tools that run it.
import { bridged, kept, message, note, requireCall } from '../entry.js';

export const codes = {
  'stubbed-module': kept(
    'Its exports are assigned to',
    'Export one object and stub its members, or pass the dependency in.',
  ),
  'untyped-require': bridged(
    'An import of it would not compile',
    'Add declarations for it, or set allowJs or resolveJsonModule, and keep JSON below rootDir.',
  ),
  'compiled-import': kept(
    'An import works only as the require that it is compiled to',
    'Write the import so that it works in an ES module, or upgrade the tool that is named, and run again.',
  ),
  'rebuild-output': note('The build output is stale', 'Run the build again.'),
};

export const messages = {
  jsonImportUnreadable: message(
    'require-only',
    ({ specifier, reader = 'Node 18' }: { specifier: string | undefined; reader?: string }) =>
      `${requireCall(specifier)} stays: ${reader} cannot read an import of JSON with its attribute.`,
  ),
  importNotFound: message(
    'compiled-import',
    ({ specifier }: { specifier: string | undefined }) =>
      `${specifier} finds no file, so its full path is unknown. If it is generated, generate it and run again.`,
  ),
  testsTypesOfCommonJs: message(
    'compiled-import',
    ({ file }: { file: string }) =>
      `This tests the types of ${file}, which stays CommonJS. An ES module would see other types of it.`,
  ),
  compiledImportStays: message(
    'compiled-import',
    (_: void, because) => `${because} Here that cannot be written in an ES module.`,
  ),
  importHasNoTypes: message(
    'untyped-require',
    ({ specifier }: { specifier: string | undefined }) =>
      `${requireCall(specifier)} stays: TypeScript would find no types for an import of it.`,
  ),
  outputIsStale: message(
    'rebuild-output',
    ({ folder }: { folder: string }) => `${folder} still holds the CommonJS build.`,
  ),
  compilerOptionsSet: message(
    'tool-config',
    ({ options }: { options: { name: string; value: unknown }[] }) => {
      const changes = options.map(
        ({ name, value }) => `${name} is ${value === undefined ? 'removed' : JSON.stringify(value)}`,
      );
      return `For ES modules, ${changes.join(', ')}.`;
    },
  ),
  compilerFlagsSet: message('tool-config', () => 'The flags of tsc follow the new module format.'),
  tsNodeLoaderAdded: message('tool-config', () => 'ts-node runs as a loader, which takes ES modules too.'),
  metadataInCycle: message(
    'load-order-cycle',
    ({ file, target }: { file: string; target: string }) =>
      `Decorator metadata in ${file} reads a class of ${target}, which may not have finished loading.`,
  ),
  compilerRefusesRequire: message(
    'required-by-commonjs',
    ({ file }: { file: string }) =>
      `${file} requires this file, and TypeScript before 5.8 refuses a require of an ES module.`,
  ),
  compilerHasOneFormat: message(
    'compiled-import',
    ({ file }: { file: string }) =>
      `TypeScript before 4.7 compiles all files to one format, and ${file} needs CommonJS.`,
  ),
  scriptKeepsTsNodeHook: message(
    'manual-config',
    ({ script }: { script: string }) =>
      `The script "${script}" runs ts-node in a way that loads only CommonJS. Use node --loader ts-node/esm, or tsx.`,
  ),
  configKeepsTsNodeHook: message(
    'manual-config',
    () => 'ts-node/register loads only CommonJS. Use the Node option loader=ts-node/esm, or tsx.',
  ),
};
