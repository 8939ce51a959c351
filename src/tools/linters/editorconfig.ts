import { basename, dirname } from 'node:path';
import type { Style } from '../../analyze/facts.js';
import { getOrCreate } from '../../base/collections.js';
import type { Tool } from '../tool.js';
import { styleReaders } from './formatter.js';
import { globMatcher, type Matcher } from './patterns.js';
import { Snapshot } from './snapshot.js';

interface Section {
  matches: Matcher;
  properties: Record<string, string>;
}

function parse(text: string, folder: string): { sections: Section[]; isRoot: boolean } {
  const preamble: Section = { matches: () => false, properties: {} };
  const sections = [preamble];
  for (const line of text.split(/\r?\n/).map((each) => each.trim())) {
    const [, pattern] = /^\[(.*)\]$/.exec(line) ?? [];
    const [, key, value] = /^(\w+)\s*=\s*([^\s#;]+)/.exec(line.toLowerCase()) ?? [];
    // `**.js` spans folders here, and does not in other globs.
    const glob = pattern?.replace(/\*\*(?=[^/])/g, '**/*').replace(/^\//, './');
    if (glob) sections.push({ matches: globMatcher(folder, [glob], { anyDepth: true }), properties: {} });
    else if (key && value) (sections.at(-1) ?? preamble).properties[key] = value;
  }
  return { sections, isRoot: preamble.properties.root === 'true' };
}

/** Gives the layout that the `.editorconfig` files above a file set for it. */
export function editorStyles(snapshot: Snapshot): (file: string) => Partial<Style> {
  const known = new Map<string, Section[]>();
  const sectionsIn = (folder: string): Section[] =>
    getOrCreate(known, folder, () => {
      const { sections, isRoot } = parse(snapshot.textIn(folder, '.editorconfig') ?? '', folder);
      const parent = isRoot ? undefined : snapshot.parentOf(folder);
      return parent === undefined ? sections : [...sectionsIn(parent), ...sections];
    });
  return (file) => {
    const matching = sectionsIn(dirname(file)).filter(({ matches }) => matches(file));
    const set: Section['properties'] = Object.assign({}, ...matching.map(({ properties }) => properties));
    const size = Number(set.indent_size) || Number(set.tab_width) || undefined;
    const spaces = size === undefined ? undefined : ' '.repeat(size);
    return {
      indent: set.indent_style === 'tab' ? '\t' : spaces,
      tabWidth: Number(set.tab_width) || size,
      width: Number(set.max_line_length) || undefined,
      lineBreak: { lf: '\n', crlf: '\r\n' }[set.end_of_line ?? ''],
    };
  };
}

export const editorconfig: Tool = {
  name: 'editorconfig',
  docs: 'https://spec.editorconfig.org/',
  detect(setup, { project }) {
    const isTop = setup.package.folder === project.root;
    return isTop && [...project.tree.files].some((file) => basename(file) === '.editorconfig')
      ? setup
      : undefined;
  },
  readers(_, { modules, program }) {
    const styleOf = editorStyles(new Snapshot(program.project));
    return styleReaders(modules, ({ path }) => styleOf(path));
  },
};
