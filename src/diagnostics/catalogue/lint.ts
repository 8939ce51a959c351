// Linters and formatters.
import { message } from '../entry.js';

export const codes = {};

export const messages = {
  lintConfigIsComputed: message(
    'manual-config',
    () => "Set sourceType: 'module' and an ecmaVersion of 2022 or later for the converted files.",
  ),
  eslintLacksJsonImports: message(
    'manual-config',
    ({ major }: { major: number }) =>
      `The default parser of ESLint ${major} cannot read JSON imports. Upgrade to ESLint 9.`,
  ),
};
