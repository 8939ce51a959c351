// Edits a config so that every other byte stays. Each function takes the text as it is now, and gives the new text,
// or nothing if the place cannot be edited: it is computed, or comes from another file.
import { indentAt, lineEnd, lineStart, nextLineStart } from '../../base/lines.js';
import type { Range } from '../../base/range.js';
import {
  endsInComma,
  type Habits,
  habitsOf,
  hasOwnLines,
  printBlock,
  printInline,
  printKey,
  printLines,
  printTall,
} from './config-print.js';
import {
  type Config,
  type ConfigPath,
  type ConfigValue,
  type Container,
  type Entry,
  parseConfig,
  valueAt,
} from './config.js';

export { Code } from './config-print.js';

const splice = (text: string, { start, end }: Range, added: string): string =>
  text.slice(0, start) + added + text.slice(end);

const insert = (text: string, at: number, added: string): string =>
  splice(text, { start: at, end: at }, added);

const linesOf = (text: string, { start, end }: Range): Range => ({
  start: lineStart(text, start),
  end: nextLineStart(text, end),
});

const columnAt = (text: string, offset: number): string => ' '.repeat(offset - lineStart(text, offset));

function addToBlock(
  text: string,
  block: Container,
  key: string | undefined,
  value: unknown,
  habits: Habits,
): string {
  const indent = columnAt(text, block.start);
  const member =
    key === undefined
      ? `-${printBlock(value, indent, habits, 'dash')}`
      : `${printKey(key, habits)}:${printBlock(value, indent, habits, 'key')}`;
  const end = text.slice(0, block.end).trimEnd().length;
  return insert(text, lineEnd(text, end), habits.lineBreak + indent + member);
}

/** Adds to brackets that hold nothing, or have their members on the line that they open on. */
function addToFlat(text: string, container: Container, head: string, value: unknown, habits: Habits): string {
  const { start, end, members } = container;
  const last = members.at(-1);
  const indent = indentAt(text, start);
  const inside = { start: start + 1, end: end - 1 };
  const tall = printTall(head, value, indent + habits.unit, habits);
  if (!last) {
    const comments = text.slice(inside.start, inside.end).trimEnd();
    const fitsInline = text[start] === '[' && comments === '' && typeof value !== 'object';
    return splice(text, inside, fitsInline ? tall : comments + printLines([tall], indent, habits));
  }
  const afterLast = last.end + (/^(\s*\))*/.exec(text.slice(last.end, end - 1))?.[0].length ?? 0);
  // `[{ … }]` with a tall object in it goes on as `[{ … }, { … }]`.
  if (/[\r\n]/.test(text.slice(start, end)))
    return insert(text, afterLast, `, ${printTall(head, value, indent, habits)}`);
  const inline = `, ${head}${printInline(value, habits)}`;
  const fits = lineEnd(text, start) - lineStart(text, start) + inline.length <= habits.width;
  const hasComments = members.some((member, index) =>
    text.slice(members[index - 1]?.end ?? start, member.start).includes('/'),
  );
  if (fits || hasComments || text.slice(last.end, end).includes('/')) return insert(text, afterLast, inline);
  const written = members.map((member) => text.slice(member.start, member.end));
  return splice(text, inside, printLines([...written, tall], indent, habits));
}

/** Adds a last entry to an object, or with no key a last item to a list. */
function addMember(config: Config, container: Container, key: string | undefined, value: unknown): string {
  const { text } = config;
  const habits = habitsOf(config);
  if (container.layout === 'block') return addToBlock(text, container, key, value, habits);
  const head = key === undefined ? '' : `${printKey(key, habits)}: `;
  const last = container.members.at(-1);
  if (!last || !hasOwnLines(text, container)) return addToFlat(text, container, head, value, habits);
  const indent = indentAt(text, last.start);
  const member = habits.lineBreak + indent + printTall(head, value, indent, habits);
  // A comment at the end of the line stays with the member that it is about.
  const [, closing = '', comment = ''] =
    /^((?:\s*\))*(?:\s*,)?)([ \t]*(?:\/\/.*|#.*|\/\*.*?\*\/))?/.exec(
      text.slice(last.end, container.end - 1),
    ) ?? [];
  const at = last.end + closing.length;
  const added = endsInComma(text, container) ? `${comment}${member},` : `,${comment}${member}`;
  return splice(text, { start: at, end: at + comment.length }, added);
}

/** Puts another value in the place of one that `config` holds. A value that a constant holds changes for all its uses. */
export function replaceValue(config: Config, old: Range, value: unknown): string {
  const { text } = config;
  const habits = habitsOf(config);
  const mark = text.charAt(old.start);
  if (/['"]/.test(mark)) habits.quote = mark;
  const isTall = habits.language !== 'yaml' && /[\r\n]/.test(text.slice(old.start, old.end));
  const printed = isTall
    ? printTall('', value, indentAt(text, old.start), habits)
    : printInline(value, habits);
  // `key:` with nothing after it
  return splice(text, old, old.start === old.end && text[old.start - 1] === ':' ? ` ${printed}` : printed);
}

function replaceEntry(config: Config, { key, written }: Entry, name: string, value: unknown): string {
  const { text } = config;
  const habits = habitsOf(config);
  const isShorthand = written.start === key.start && /^\s*[,}]/.test(text.slice(written.end));
  if (isShorthand) return splice(text, written, `${printKey(name, habits)}: ${printInline(value, habits)}`);
  if (config.language !== 'yaml' || !/[\r\n]/.test(text.slice(key.end, written.start)))
    return replaceValue(config, written, value);
  const block = printBlock(value, columnAt(text, key.start), habits, 'key');
  return splice(text, { start: key.end, end: written.end }, `:${block}`);
}

/** Like `setValue`, with a path that starts at `base`, which is any value of `config`. */
function setBelow(config: Config, base: ConfigValue, path: ConfigPath, value: unknown): string | undefined {
  const name = path.at(-1);
  if (name === undefined) return replaceValue(config, base, value);
  const parent = valueAt(base, ...path.slice(0, -1));
  if (typeof name === 'number') {
    const item = parent?.kind === 'list' ? parent.items[name] : undefined;
    return item && replaceValue(config, item, value);
  }
  if (!parent || (parent.kind === 'scalar' && parent.value === null))
    return setBelow(config, base, path.slice(0, -1), { [name]: value });
  if (parent.kind !== 'object') return undefined;
  const entry = parent.entries.get(name);
  if (entry) return replaceEntry(config, entry, name, value);
  return parent.container && addMember(config, parent.container, name, value);
}

/** Like `appendValue`, with a path that starts at `base`. */
function appendBelow(
  config: Config,
  base: ConfigValue,
  path: ConfigPath,
  value: unknown,
): string | undefined {
  const list = valueAt(base, ...path);
  if (!list) return setBelow(config, base, path, [value]);
  if (list.kind === 'scalar' && !list.computed)
    return setBelow(config, base, path, list.value === null ? [value] : [list.value, value]);
  return list.kind === 'list' && list.container
    ? addMember(config, list.container, undefined, value)
    : undefined;
}

/** Sets the value at a path, creating the objects on the way. */
export function setValue(text: string, file: string, path: ConfigPath, value: unknown): string | undefined {
  const config = parseConfig(text, file);
  return config && setBelow(config, config.root, path, value);
}

/** Adds a last item to the list at a path. A missing list is created, and a single value becomes a list. */
export function appendValue(
  text: string,
  file: string,
  path: ConfigPath,
  value: unknown,
): string | undefined {
  const config = parseConfig(text, file);
  return config && appendBelow(config, config.root, path, value);
}

function removeFromBrackets(text: string, container: Container, member: Range): string {
  const { members, start, end } = container;
  const [previous, next] = [-1, 1].map((step) => members[members.indexOf(member) + step]);
  if (members.length === 1) return splice(text, { start: start + 1, end: end - 1 }, '');
  const [before, after] = [previous?.end ?? start, next?.start ?? end];
  const lines = linesOf(text, member);
  const sharesALine = before > lines.start || after < lines.end;
  if (sharesALine) return splice(text, next ? { ...member, end: after } : { ...member, start: before }, '');
  const without = splice(text, lines, '');
  if (next || endsInComma(text, container)) return without;
  const comma = without.indexOf(',', before);
  return splice(without, { start: comma, end: comma + 1 }, '');
}

function removeMember(text: string, container: Container, index: number): string | undefined {
  const [member, next] = [container.members[index], container.members[index + 1]];
  if (!member) return undefined;
  if (container.layout === 'brackets') return removeFromBrackets(text, container, member);
  if (container.members.length === 1) return undefined;
  // The first key of `- a: 1` leaves the dash to the next.
  const followsDash = index === 0 && next && member.start === container.start;
  return splice(text, followsDash ? { ...member, end: next.start } : linesOf(text, member), '');
}

/** Removes the entry or item at a path. The text stays as it is if there is none. */
export function removeValue(text: string, file: string, path: ConfigPath): string | undefined {
  const parent = valueAt(parseConfig(text, file)?.root, ...path.slice(0, -1));
  const value = valueAt(parent, ...path.slice(-1));
  if (!value) return text;
  if (!parent || !('container' in parent) || !parent.container) return undefined;
  const { start } =
    parent.kind === 'object' ? (parent.entries.get(String(path.at(-1)))?.key ?? value) : value;
  const index = parent.container.members.findIndex((member) => member.start === start);
  return removeMember(text, parent.container, index);
}
