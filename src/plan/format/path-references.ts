// Reads the renames, and the strings and words that name each file. Decides the edits that follow them, and which renames cannot be made.
import { basename, dirname } from 'node:path';
import type { PathString } from '../../analyze/facts.js';
import type { Pin } from '../../diagnostics/catalogue/format.js';
import type { Module } from '../../graph/module.js';
import type { ConfigWord, Mention } from '../../program/roles/mentions.js';
import type { Naming } from '../../program/roles/roles.js';
import { isFolder, readText } from '../../project/disk.js';
import type { Renames } from '../plan.js';
import type { PlanState } from '../state.js';
import { Follower, SCRIPT } from './follower.js';
import { followInIgnoreFiles } from './ignore-files.js';

/** The flag before a word, as in `--spec "test/*.js"`. */
const FLAG_BEFORE = /\s(-\w|--[\w-]+)[ =]\\?["']?$/;
/** Flags of test runners, linters and formatters that take no value. */
const SWITCH =
  /^--(recursive|test|exit|bail|check|check-leaks|write|list-different|fix|cache|quiet|verbose|no-[\w-]+)$/;

/** The value of a flag cannot become two patterns. */
function isValueOfFlag(before: string): boolean {
  const [, flag] = FLAG_BEFORE.exec(before) ?? [];
  return flag !== undefined && !SWITCH.test(flag);
}

/** An edit to it would be lost, or would be to a file that is not the owner's. */
const isNeverRewritten = (state: PlanState, module: Module): boolean =>
  module.file?.frozen !== undefined ||
  !module.facts ||
  state.reasons.get(module)?.code === 'generated-file' ||
  state.pinOf(module)?.why === 'generated';

function followString(
  follower: Follower,
  target: Module,
  { holder, string, isSure }: Naming,
): Pin | undefined {
  const file = holder.name;
  if (!string.isEditable) return { why: 'folder-named', file };
  if (isNeverRewritten(follower.state, holder)) return { why: 'named-by-frozen', file };
  if (!isSure) return { why: 'may-name', file };
  const end = string.end - 1;
  const hasExtension = SCRIPT.test(string.path);
  const viaFolder =
    !hasExtension && basename(target.path).startsWith('index.') && basename(string.path) !== 'index';
  // Only the end changes, so that the edits to what comes before it, such as `__dirname`, still hold.
  const ending = /(\.[cm]?[jt]s|.)$/.exec(holder.text.slice(string.start, end))?.[0] ?? '';
  if (hasExtension && !SCRIPT.test(ending)) return { why: 'may-name', file };
  const text = follower.respell(ending, target, viaFolder);
  follower.add(holder.path, target, { start: end - ending.length, end, text, yields: true });
  return undefined;
}

function whyNameStays(follower: Follower, target: Module): Pin | undefined {
  const { state } = follower;
  const { project } = state.program;
  const to = follower.newPathOf(target);
  if (project.tree.files.has(to) || project.tree.links.includes(to))
    return { why: 'name-taken', file: project.nameOf(to) };
  if (project.tree.isIgnored(to) && !follower.admitted.has(target))
    return { why: 'name-ignored', file: project.nameOf(to) };
  const snapshots = `${target.path}-snapshots`;
  if (isFolder(snapshots)) return { why: 'has-snapshots', file: project.nameOf(snapshots) };
  const loader = target.incoming.find(({ from }) => from !== target && isNeverRewritten(state, from));
  return loader && { why: 'loaded-by-frozen', file: loader.from.name };
}

/** `files: ['lib/*.js']` gets `'lib/*.cjs'` beside it, if that matches the renamed files and no others. */
function followPatternInScript(follower: Follower, holder: Module, string: PathString): void {
  const { state } = follower;
  const { path: pattern, start, end } = string;
  if (state.tools.followsPattern(holder.path, pattern)) return;
  const bases = [dirname(holder.path), holder.package.folder];
  const targets = follower.escapees(pattern, bases);
  const [first] = targets;
  if (!first) return;
  const added = [...new Set(targets.map((one) => follower.respell(pattern, one)))];
  // In the config of a tool that has an adapter, a pattern may stand for more than a list of files.
  const isOursToEdit =
    !isNeverRewritten(state, holder) && !state.tools.readersOf(holder).some(({ ofConfigs }) => ofConfigs);
  const isExact =
    string.isListed && SCRIPT.test(pattern) && !added.some((one) => follower.matchesUnrenamed(one, bases));
  if (!isOursToEdit || !isExact) {
    for (const target of targets)
      follower.blocked.set(target, { why: 'pattern', file: holder.name, pattern });
    return;
  }
  const quote = holder.text.charAt(start);
  const gap = /\r?\n[ \t]*$/.exec(holder.text.slice(Math.max(0, start - 80), start))?.[0] ?? ' ';
  follower.add(holder.path, first, {
    start: end,
    end,
    text: added.map((one) => `,${gap}${quote}${one}${quote}`).join(''),
  });
}

function followInScripts(follower: Follower): void {
  const { state } = follower;
  for (const target of follower.renamed) {
    const namings = state.program.roles.namings.get(target) ?? [];
    const pins = namings.map((naming) => followString(follower, target, naming));
    const pin = whyNameStays(follower, target) ?? pins.find(Boolean);
    if (pin) follower.blocked.set(target, pin);
  }
  for (const holder of state.modules)
    for (const string of holder.facts?.pathStrings ?? [])
      if (string.path.includes('*')) followPatternInScript(follower, holder, string);
}

/** A map may have the new name as a key already. That key named no file, and gives way. */
function dropTwin(follower: Follower, { place: { keyOf, file }, target }: Mention, key: string): void {
  const properties = keyOf?.parent?.children ?? [];
  const index = properties.findIndex(({ children }) => children?.[0]?.value === key);
  const [previous, twin, next] = [properties[index - 1], properties[index], properties[index + 1]];
  if (!twin) return;
  const start = previous ? previous.offset + previous.length : twin.offset;
  follower.add(file, target, {
    start,
    end: previous || !next ? twin.offset + twin.length : next.offset,
    text: '',
  });
}

function followMention(follower: Follower, mention: Mention): void {
  const { place, word, start, end, target, viaFolder } = mention;
  if (word === '.' || !follower.isRenamed(target.path)) return;
  const text = follower.respell(word, target, viaFolder);
  follower.add(place.file, target, { start, end, text });
  dropTwin(follower, mention, text);
}

const textBefore = ({ place: { text, offset }, start }: ConfigWord): string =>
  text.slice(text.lastIndexOf('\n', start - offset) + 1, start - offset);

/** `test/*.js` becomes `test/*.js test/*.cjs`, or only the latter where it would match nothing more. */
function extendInCommand(follower: Follower, found: ConfigWord, first: Module, added: string[]): void {
  const { place, word, start, end, bases } = found;
  const remains = follower.matchesUnrenamed(word, bases);
  const quote = /^\\?["']?/.exec(place.text.slice(end - place.offset))?.[0] ?? '';
  follower.add(place.file, first, {
    start,
    end,
    text: [...(remains ? [word] : []), ...added].join(`${quote} ${quote}`),
  });
}

/** Our own settings hold no file to its name. In a list, `"old/*.js"` gets `"old/*.cjs"` beside it. */
function extendInOurSettings(
  follower: Follower,
  { place, word, start, end }: ConfigWord,
  first: Module,
  added: string[],
): void {
  const isInList = /[[,]\s*"$/.test(readText(place.file)?.slice(0, start) ?? '');
  if (isInList && SCRIPT.test(word))
    follower.add(place.file, first, { start, end, text: [word, ...added].join('", "') });
}

function kindOfPattern(
  { tools, program }: PlanState,
  found: ConfigWord,
): 'command' | 'ours' | 'fixed' | undefined {
  const { file, field, kind } = found.place;
  const before = textBefore(found);
  if (kind === 'commands' || /\b(run|script|command):/.test(before))
    return SCRIPT.test(found.word) && !isValueOfFlag(before) ? 'command' : 'fixed';
  if (field === 'cjs2esm' || basename(file) === 'cjs2esm.config.json') return 'ours';
  const findsFiles = tools.holdsPatterns(field ?? program.project.nameOf(file));
  return findsFiles && !tools.followsPattern(file, found.word) ? 'fixed' : undefined;
}

function followPattern(follower: Follower, found: ConfigWord): void {
  const { word: pattern, place, bases } = found;
  const kind = kindOfPattern(follower.state, found);
  const targets = kind ? follower.escapees(pattern, bases) : [];
  const [first] = targets;
  if (!first) return;
  const added = [...new Set(targets.map((one) => follower.respell(pattern, one)))];
  if (kind === 'command') return extendInCommand(follower, found, first, added);
  if (kind === 'ours') return extendInOurSettings(follower, found, first, added);
  const file = follower.state.program.project.nameOf(place.file);
  for (const target of targets) follower.blocked.set(target, { why: 'pattern', file, pattern });
}

export function followRenames(state: PlanState, renames: Renames): Pick<Follower, 'mentions' | 'blocked'> {
  const follower = new Follower(state, renames);
  if (renames.size === 0) return follower;
  const { mentions, patterns } = state.program.roles;
  followInIgnoreFiles(follower);
  followInScripts(follower);
  for (const mention of mentions) followMention(follower, mention);
  for (const pattern of patterns) followPattern(follower, pattern);
  return follower;
}
