// The check of what a user's own transform made of a file.
import { dirname, resolve } from 'node:path';
import { analyze } from '../analyze/index.js';
import { isRelative } from '../base/paths.js';
import type { Plan } from '../plan/plan.js';
import type { ProgramAnalysis } from '../program/index.js';
import { syntaxError } from './syntax.js';

const relativeSpecifiers = (text: string, path: string): string[] =>
  analyze(text, path).requests.flatMap(({ specifier = '', literal, via }) =>
    literal && via !== 'mock' && via !== 'resolve' && isRelative(specifier) ? specifier : [],
  );

/** What the edit from `before` to `after` broke, if anything. */
export function checkUserEdit(
  program: ProgramAnalysis,
  plan: Plan,
  path: string,
  before: string,
  after: string,
): string | undefined {
  const error = syntaxError(after, path, false);
  if (error !== undefined) return `the result does not parse: ${error}`;
  const renamed = new Set([...plan.renames.values()].map(({ to }) => to));
  const findsNoFile = (specifier: string): boolean =>
    !renamed.has(resolve(dirname(path), specifier)) &&
    program.project.resolver.resolve(specifier, path, 'import').kind === 'missing';
  const unresolved = relativeSpecifiers(after, path).filter(findsNoFile);
  if (unresolved.length === 0) return undefined;
  const old = new Set(relativeSpecifiers(before, path));
  const lost = unresolved.find((specifier) => !old.has(specifier));
  return lost && `${lost} finds no file`;
}
