// Whether an output parses.
import { parseWithBabel } from '../analyze/syntax/parse.js';
import { messageOf } from '../base/errors.js';
import type { ModuleRecord } from '../project/module-record.js';

/** Why the text does not parse, in any mix of the two syntaxes or as a module, if it does not. */
export function syntaxError(text: string, path: string, asModule: boolean): string | undefined {
  try {
    const { moduleProblems } = parseWithBabel(text, path);
    return asModule ? moduleProblems[0]?.message : undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The fast parser that made the record knows no Flow, so Babel has the last word, except on what it is told to let pass. */
export function confirmedError({ error }: ModuleRecord, text: string, path: string): string | undefined {
  if (error === undefined || error.includes("'return' statement")) return error;
  return syntaxError(text, path, true);
}
