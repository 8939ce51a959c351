// Reads the renames and the files in the syntax of .gitignore. Has each line go on matching the files that it matched.
import { basename, dirname } from 'node:path';
import { lineBreakOf } from '../../base/lines.js';
import { isInside, relativePath } from '../../base/paths.js';
import { readText } from '../../project/disk.js';
import { rulesOf } from '../../project/git.js';
import { type Follower, SCRIPT } from './follower.js';

const LIST = /^\.[\w-]*ignore$|^\.gitattributes$|^CODEOWNERS$/;
/** A pattern, and what follows it on its line: attributes, or owners. */
const LINE = /^[ \t]*([^\s#]\S*)(.*)$/gm;

/**
 * A line that only matches renamed files changes. One that matches others too gets a second line.
 *   .eslintrc.js  →  .eslintrc.cjs          vendor/*.js  →  vendor/*.js, vendor/*.cjs
 */
function followInList(follower: Follower, file: string): void {
  const { project } = follower.state.program;
  const folder = basename(dirname(file)) === '.github' ? dirname(dirname(file)) : dirname(file);
  const text = readText(file) ?? '';
  const lines = new Set(text.split(/\r?\n/));
  for (const { 0: line, 1: pattern = '', 2: rest = '', index } of text.matchAll(LINE)) {
    if (!SCRIPT.test(pattern)) continue;
    const rule = rulesOf(pattern.replace(/^!/, ''));
    const matches = (path: string): boolean =>
      isInside(folder, path) && rule.ignores(relativePath(folder, path));
    const escapees = follower.renamed.filter((one) => matches(one.path) && !matches(follower.newPathOf(one)));
    const [first] = escapees;
    const added = [...new Set(escapees.map((one) => follower.respell(pattern, one) + rest))].filter(
      (one) => !lines.has(one),
    );
    if (!first || added.length === 0) continue;
    const remains =
      pattern.includes('*') || project.scripts.some(({ path }) => !follower.isRenamed(path) && matches(path));
    const replacement = [...(remains ? [line] : []), ...added].join(lineBreakOf(text));
    follower.add(file, first, { start: index, end: index + line.length, text: replacement });
    if (basename(file) !== '.gitignore') continue;
    const edited = rulesOf(text.slice(0, index) + replacement + text.slice(index + line.length));
    for (const one of escapees)
      if (edited.test(relativePath(folder, follower.newPathOf(one))).unignored) follower.admitted.add(one);
  }
}

export function followInIgnoreFiles(follower: Follower): void {
  const { project } = follower.state.program;
  for (const file of project.tree.files)
    if (LIST.test(basename(file)) && project.isOwners(file)) followInList(follower, file);
}
