// Reads the renames, and the strings and words that name each file. Decides the edits that follow them, and which renames cannot be made.
import { basename, dirname } from 'node:path';
import { picomatch } from '../../base/libraries.js';
import { relativePath } from '../../base/paths.js';
import type { Pin } from '../../diagnostics/catalogue/format.js';
import type { Module } from '../../graph/module.js';
import type { ConfigWord, Mention } from '../../program/roles/mentions.js';
import type { Naming } from '../../program/roles/roles.js';
import { readText } from '../../project/disk.js';
import type { Renames } from '../plan.js';
import type { PlanState } from '../state.js';
import { Follower, SCRIPT } from './follower.js';
import { followInIgnoreFiles } from './ignore-files.js';

/** A flag that takes one value, which cannot become two patterns. */
const AFTER_FLAG = /\s(-\w|--(?!recursive|test\b|exit|bail)[\w-]+)[ =]\\?["']?$/;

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
  if (project.tree.isIgnored(to)) return { why: 'name-ignored', file: project.nameOf(to) };
  const loader = target.incoming.find(({ from }) => from !== target && isNeverRewritten(state, from));
  return loader && { why: 'loaded-by-frozen', file: loader.from.name };
}

function followInScripts(follower: Follower): void {
  const { state } = follower;
  for (const target of follower.renamed) {
    const namings = state.program.roles.namings.get(target) ?? [];
    const pins = namings.map((naming) => followString(follower, target, naming));
    const pin = whyNameStays(follower, target) ?? pins.find(Boolean);
    if (pin) follower.blocked.set(target, pin);
  }
  for (const holder of state.modules) {
    for (const { path: pattern } of holder.facts?.pathStrings ?? []) {
      if (!pattern.includes('*') || state.tools.followsPattern(holder.path, pattern)) continue;
      for (const target of follower.escapees(pattern, [dirname(holder.path), holder.package.folder]))
        follower.blocked.set(target, { why: 'pattern', file: holder.name, pattern });
    }
  }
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

/** On a command line, `test/*.js` becomes `test/*.js test/*.cjs`. In a tool's settings a pattern holds its files to their names. */
function followPattern(follower: Follower, { place, word: pattern, start, end, bases }: ConfigWord): void {
  const { tools, program } = follower.state;
  const { file, field, text, offset, kind } = place;
  const name = program.project.nameOf(file);
  const inCommand =
    kind === 'commands' ||
    /\b(run|script|command):[^\n]*$/.test(
      text.slice(text.lastIndexOf('\n', start - offset) + 1, start - offset),
    );
  const isOurSetting = field === 'cjs2esm' || basename(file) === 'cjs2esm.config.json';
  if (
    !inCommand &&
    !isOurSetting &&
    (!tools.holdsPatterns(field ?? name) || tools.followsPattern(file, pattern))
  )
    return;
  const targets = follower.escapees(pattern, bases);
  const [first] = targets;
  if (!first) return;
  if (isOurSetting) {
    const isInList = /[[,]\s*"$/.test(readText(file)?.slice(0, start) ?? '') && SCRIPT.test(pattern);
    const both = new Set([pattern, ...targets.map((one) => follower.respell(pattern, one))]);
    if (isInList) follower.add(file, first, { start, end, text: [...both].join('", "') });
    return;
  }
  if (
    !inCommand ||
    !SCRIPT.test(pattern) ||
    AFTER_FLAG.test(text.slice(Math.max(0, start - offset - 80), start - offset))
  ) {
    for (const target of targets) follower.blocked.set(target, { why: 'pattern', file: name, pattern });
    return;
  }
  const matches = picomatch(pattern.replace(/^\.\//, ''), { dot: true });
  const remains = [...program.project.tree.files].some(
    (path) => !follower.isRenamed(path) && bases.some((base) => matches(relativePath(base, path))),
  );
  const quote = /^\\?["']?/.exec(text.slice(end - offset))?.[0] ?? '';
  const patterns = new Set([
    ...(remains ? [pattern] : []),
    ...targets.map((one) => follower.respell(pattern, one)),
  ]);
  follower.add(file, first, { start, end, text: [...patterns].join(`${quote} ${quote}`) });
}

export function followRenames(state: PlanState, renames: Renames): Pick<Follower, 'mentions' | 'blocked'> {
  const follower = new Follower(state, renames);
  if (renames.size === 0) return follower;
  const { mentions, patterns } = state.program.roles;
  followInScripts(follower);
  for (const mention of mentions) followMention(follower, mention);
  for (const pattern of patterns) followPattern(follower, pattern);
  followInIgnoreFiles(follower);
  return follower;
}
