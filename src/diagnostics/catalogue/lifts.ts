// The variables of CommonJS, and requires that become `await import()` or move with their set-up.
import { message } from '../entry.js';

export const codes = {};

export const messages = {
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
