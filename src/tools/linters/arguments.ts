// What the project's own commands tell a linter or formatter.
import { type Command, flagValues, hasFlag, positionals } from '../support/commands.js';
import { globMatcher, type Matcher, widenedFor } from './patterns.js';

/** The files that the commands name, also under a new extension. With no command, or one that names none, all. */
export function argumentsMatcher(commands: readonly Command[], valued: string): Matcher {
  const matchers = commands.map((command): Matcher => {
    const words = positionals(command, valued).map(({ value }) => value.replace(/\/$/, ''));
    const named = words.filter((word) => !word.startsWith('!'));
    if (named.length === 0 || named.some((word) => word === '.' || word.includes('$'))) return () => true;
    const patterns = named.flatMap((word) => [
      word,
      `${word}/**`,
      widenedFor(word, 'a.cjs'),
      widenedFor(word, 'a.mjs'),
    ]);
    return globMatcher(command.folder, patterns);
  });
  return (file) => matchers.length === 0 || matchers.some((matches) => matches(file));
}

/** Those of the listed flags that the command has, each with its value if it is among `valued`. */
export function flagsOf(command: Command | undefined, valued: string, switches = ''): string[] {
  if (!command) return [];
  return [
    ...valued.split(' ').flatMap((flag) => flagValues(command, flag).flatMap(({ value }) => [flag, value])),
    ...switches.split(' ').filter((flag) => hasFlag(command, flag)),
  ];
}
