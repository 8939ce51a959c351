// The configs of other tools that name ts-node: those of nodemon, mocha and ava.
import { dirname } from 'node:path';
import type { Edit } from '../../../base/edits.js';
import { type Command, editCommands } from '../../support/commands.js';
import { appendValue, removeValue, setValue } from '../../support/config-edit.js';
import { type ConfigPath, itemsOf, parseConfig, stringOf, stringsOf, valueAt } from '../../support/config.js';
import { HOOK, loaderFor } from './commands.js';

/** A tool's settings: a whole file, or a key of package.json. */
export interface Place {
  file: string;
  path: ConfigPath;
}

const read = (text: string, { file, path }: Place, ...keys: string[]): ReturnType<typeof valueAt> =>
  valueAt(parseConfig(text, file)?.root, ...path, ...keys);

const set = (text: string, { file, path }: Place, keys: ConfigPath, value: unknown): string =>
  setValue(text, file, [...path, ...keys], value) ?? text;

export const hookIn = (text: string, place: Place): string | undefined =>
  stringsOf(read(text, place, 'require')).find((name) => HOOK.test(name));

/** Takes the hook out of `require`, and adds an item to the list of Node's flags. The text stays if either cannot be done. */
function replaceHook(text: string, place: Place, list: string, item: (loader: string) => string): string {
  const { file, path } = place;
  const items = itemsOf(read(text, place, 'require'));
  const index = items.findIndex((one) => HOOK.test(stringOf(one) ?? ''));
  if (index < 0) return text;
  const added = appendValue(text, file, [...path, list], item(loaderFor(stringOf(items[index]) ?? '')));
  return (
    (added && removeValue(added, file, [...path, 'require', ...(items.length > 1 ? [index] : [])])) ?? text
  );
}

/** https://mochajs.org/#-node-option-name-n-name */
export const withMochaLoader = (text: string, place: Place): string =>
  replaceHook(text, place, 'node-option', (loader) => `loader=${loader}`);

/** https://github.com/avajs/ava/blob/main/docs/recipes/typescript.md */
export function withAvaLoader(text: string, place: Place): string {
  const edited = replaceHook(text, place, 'nodeArguments', (loader) => `--loader=${loader}`);
  const extensions = stringsOf(read(edited, place, 'extensions'));
  if (edited === text || extensions.length === 0) return edited;
  const formats = extensions.map((name) => [name, /^[cm]?js$/.test(name) ? true : 'module']);
  return set(edited, place, ['extensions'], Object.fromEntries(formats));
}

/** https://github.com/remy/nodemon#default-executables */
export function withNodemonLoader(
  text: string,
  place: Place,
  edit: (command: Command) => Edit[],
  startsTypeScript: boolean,
): string {
  for (const keys of [['exec'], ['execMap', 'ts']]) {
    const line = stringOf(read(text, place, ...keys));
    if (line === undefined) continue;
    const edited = editCommands(`${place.file}.sh`, line, dirname(place.file), edit);
    return edited === line ? text : set(text, place, keys, edited);
  }
  return startsTypeScript ? set(text, place, ['execMap', 'ts'], `node --loader ${loaderFor('')}`) : text;
}
