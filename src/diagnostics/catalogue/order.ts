// The order and the moment in which modules load.
import { bridged, kept, message } from '../entry.js';

export const codes = {
  'load-order-cycle': kept(
    'A cycle in which the order of loading matters',
    'Use the other module only inside functions, or move what both need into a third file.',
  ),
  'cycle-with-commonjs': kept(
    'A cycle that would mix the two loaders',
    'Lift the finding of the other file, or break the cycle.',
  ),
  'import-order': kept(
    'A compiled import that must run after other code',
    'Move the earlier code into a module of its own, and import that first.',
  ),
  'tick-order': kept(
    'nextTick and promises would swap their order',
    'Queue both callbacks the same way, or start them from one function.',
  ),
  'require-order': bridged(
    'An import would load it too early',
    'Move the earlier code into a module of its own, and import that first.',
  ),
  'lazy-require': bridged(
    'Loaded only when needed',
    'Use await import() if the code can wait, or move the require to the top if it may always load.',
  ),
  'optional-require': bridged(
    'Its failure is caught',
    'Use await import() inside the try, and test for ERR_MODULE_NOT_FOUND.',
  ),
  'computed-require': bridged(
    'The path is computed',
    'Use await import() with a full file URL, or import the candidates and pick from a table.',
  ),
};

export const messages = {
  // The check before writing

  convertedFileDoesNotParse: message('internal-error', ({ error }: { error: string }) => `The converted file would not parse: ${error}.`),
  editedFileDoesNotParse: message('internal-error', ({ error }: { error: string }) => `The edited file would not parse: ${error}.`),
  importFindsNoFile: message('internal-error', ({ specifier }: { specifier: string }) => `The import of ${specifier} would find no file.`),
  importedNameIsMissing: message('internal-error', ({ importer, name, specifier }: { importer: string; name: string; specifier: string }) => `${importer} would import ${name} from ${specifier}, which does not export it.`),
};
