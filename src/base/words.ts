// Makes names for variables from the words of paths, keys and other names.
import { capitalize, isIdentifierName } from './identifiers.js';

/** `child_process`, `child-process` and `childProcess` all have the words `child` and `process`. */
export const wordsOf = (text: string): string[] =>
  text.split(/[^\p{L}\p{N}$]+|(?<=\p{Ll})(?=\p{Lu})/u).filter(Boolean);

/** `XMLParser` becomes `xmlParser`. */
export const decapitalize = (name: string): string =>
  name.replace(/^\p{Lu}+(?!\p{Ll})|^\p{Lu}/u, (capitals) => capitals.toLowerCase());

/** The words in camel case, less the numbers that order files and any word that comes twice: `001-config/config` gives `config`. */
export function nameFromWords(words: readonly string[]): string {
  const lower = words.map((word) => word.toLowerCase());
  const start = Math.max(
    0,
    words.findIndex((word) => /\D/.test(word)),
  );
  const [first = 'value', ...rest] = words.filter(
    (_, at) => at >= start && lower.indexOf(lower[at] ?? '') === at,
  );
  const name = first + rest.map(capitalize).join('');
  return isIdentifierName(name) ? name : `value${name}`;
}
