// The options of a run, and its verification.
import { kept, message, warning } from '../entry.js';

export const codes = {
  'verify-failed': kept(
    'The verify command fails when it is converted',
    'Mend what the error points to, then name this file in the paths to convert it.',
  ),
  'unknown-option': warning('An option that migrate does not know', 'Correct its name, or remove it.'),
  'pending-step': warning(
    'Left for a later transform',
    'Run the remaining transforms, in the order of --list, before you run the project.',
  ),
};

export const messages = {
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
