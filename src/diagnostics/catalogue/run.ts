// The options of a run, and its verification.
import { kept, message, note, warning } from '../entry.js';

export const codes = {
  'verify-failed': kept(
    'The verify command fails when it is converted',
    'Mend what the error points to, then name this file in the paths to convert it.',
  ),
  'unknown-option': warning('An option that migrate does not know', 'Correct its name, or remove it.'),
  'stepped-down': note(
    'The verify command fails with its pure form',
    'It has its default form. Mend what the error points to, and run --pure again.',
  ),
  'nothing-selected': warning(
    'The paths hold no file to convert',
    'Check the paths, --ignore and the settings.',
  ),
  'pending-step': warning(
    'Left for a later transform',
    'Run the remaining transforms, in the order of --list, before you run the project.',
  ),
};

const scripts = (amount: number): string => `${amount} ${amount === 1 ? 'script' : 'scripts'}`;

export const messages = {
  steppedDown: message(
    'stepped-down',
    ({ command, error }: { command: string; error: string }) =>
      `With this file in its pure form, ${command} fails: ${error}`,
  ),
  allSteppedDown: message(
    'stepped-down',
    () =>
      'So many files fail in their pure form that the search ran out of runs, and all have their default form. Try a folder at a time.',
  ),
  allFrozen: message(
    'nothing-selected',
    ({ ignored, others, example }: { ignored: number; others: number; example: string }) => {
      const kinds = [
        ignored > 0 && 'ignored by git',
        others > 0 && 'generated or not part of this repository',
      ];
      return `Every script in the paths is ${kinds.filter(Boolean).join(' or ')}, and such files are never rewritten (${scripts(ignored + others)}, such as ${example}).`;
    },
  ),
  allLeftOut: message(
    'nothing-selected',
    ({ files }: { files: number }) =>
      `Every script in the paths matches --ignore, or "ignore" in the settings (${scripts(files)}).`,
  ),
  allDependencies: message(
    'nothing-selected',
    () => 'The paths lie in node_modules, and dependencies are never rewritten.',
  ),
  noScripts: message(
    'nothing-selected',
    ({ outside }: { outside: number }) =>
      `There are no JavaScript or TypeScript files in the paths.${outside > 0 ? ` The project has ${scripts(outside)} outside the paths.` : ''}`,
  ),
  verifyFailed: message(
    'verify-failed',
    ({ command, error }: { command: string; error: string }) =>
      `With this file converted, ${command} fails: ${error}`,
  ),
  keptForTrial: message('verify-failed', () => 'Kept for a trial.'),
  unknownOption: message(
    'unknown-option',
    ({ name, nearest }: { name: string; nearest: string }) =>
      `The option ${name} was ignored. Did you mean ${nearest}?`,
  ),
  pendingStep: message(
    'pending-step',
    ({ transform, others }: { transform: string; others: number }) =>
      `${transform} has yet to change this file${others > 0 ? ` and ${others} more` : ''}.`,
  ),
};
