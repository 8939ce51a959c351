// The variables of CommonJS, and requires that become `await import()` or move with their set-up.
import { bridged, message, note, requireCall, warning } from '../entry.js';

export const codes = {
  'json-require': bridged(
    'JSON that a tool could not take as an import',
    'Upgrade the tool, or read the file in one module and import that.',
  ),
  'loads-earlier': warning(
    'A module now loads at start-up',
    'Nothing, if it may always load. Otherwise make the function async, and use await import().',
  ),
  'now-waits': warning(
    'The code now waits for an import',
    'Check that nothing relies on this code running in one go.',
  ),
  'exact-path': warning(
    'A path must now be given in full',
    'Check that those who supply the path give it with its extension.',
  ),
  'set-up-module': note('Set-up has moved to a module of its own', 'Add the new file to version control.'),
};

const WHEN = {
  eager: 'in its turn',
  conditional: 'only if this line is reached',
  lazy: 'when this line runs',
};

export interface Named {
  specifier: string | undefined;
}

export const messages = {
  noAttributes: message(
    'json-require',
    ({ specifier, tool }: Named & { tool: string }, because) =>
      `${requireCall(specifier)} stays: ${tool} cannot take an import of JSON, and ${because}.`,
  ),
  jsonIsBuiltIn: message('json-require', () => 'the build would not bring along a file that is only read'),
  jsonInPackage: message('json-require', () => 'only require can find the file in its package'),
  jsonHasMark: message('json-require', () => 'JSON.parse would reject the byte order mark of the file'),
  jsonIsMocked: message('json-require', () => 'a test mocks the file, or the reading of files'),
  jsonIsShared: message(
    'json-require',
    ({ file }: { file: string }) => `several requires share the data, which ${file} may change`,
  ),
  loadsEarlier: message(
    'loads-earlier',
    ({ specifier, timing, inTry }: Named & { timing: keyof typeof WHEN; inTry: boolean }) =>
      `${requireCall(specifier)} is an import now, so it loads before the rest of the file and not ${WHEN[timing]}.` +
      (inTry ? ' The catch no longer covers it.' : ''),
  ),
  nowWaits: message(
    'now-waits',
    ({ specifier }: Named) =>
      `${requireCall(specifier)} is await import() now, so other code may run before this line is done.`,
  ),
  errorDiffers: message(
    'now-waits',
    ({ specifier }: Named) =>
      `${requireCall(specifier)} is await import() now. If it finds nothing, the error has another message, and the code ERR_MODULE_NOT_FOUND.`,
  ),
  formatUnknown: message(
    'now-waits',
    ({ specifier }: Named) =>
      `${requireCall(specifier)} is await import() now. The package is not installed, so its default export is taken if it has one.`,
  ),
  pathMustBeExact: message(
    'exact-path',
    ({ ending }: { ending: string }) =>
      `${requireCall(undefined)} is await import() now, which ` +
      (ending ? `adds ${ending} to the path and tries nothing else` : 'tries no extension and no index') +
      ', and loads no JSON. The default export is taken if there is one.',
  ),
  mainCheckIsShort: message(
    'exact-path',
    ({ file }: { file: string }) =>
      `The main check now holds only if Node is given ${file} itself or a link to it, and not its folder or its name without the extension.`,
  ),
  setUpMoved: message(
    'set-up-module',
    ({ file }: { file: string }) => `This must run before the imports below it, so it has moved to ${file}.`,
  ),
  pathAssumed: message(
    'assumed-path',
    ({ written, assumed }: { written: string; assumed: string }) =>
      `The file is not on disk, so ${written} is taken to mean ${assumed}.`,
  ),
  caseCorrected: message(
    'case-mismatch',
    ({ written, specifier }: { written?: string; specifier?: string }) =>
      `${written} differs in case from the file, and becomes ${specifier}.`,
  ),
  passesModuleObject: message('module-object', () => 'The file passes the `module` object around.'),
  usesModuleMember: message('module-object', ({ key }: { key: string | undefined }) =>
    key === undefined ? 'The file indexes the `module` object.' : `The file uses \`module.${key}\`.`,
  ),
  assignsWrapperVariable: message(
    'module-object',
    ({ name }: { name: string }) => `The file assigns to \`${name}\`.`,
  ),
  redeclaresWrapperVariable: message(
    'module-object',
    ({ name }: { name: string }) => `The file declares \`${name}\` again with \`var\`.`,
  ),
  readsWrapperArguments: message(
    'module-object',
    () => 'The file reads the `arguments` of the module wrapper.',
  ),
  declaredInDeadBranch: message(
    'module-object',
    ({ name }: { name: string }) => `The file declares \`${name}\` in a branch for another module system.`,
  ),
};
