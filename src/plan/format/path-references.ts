// Finds the paths outside of specifiers that name a renamed file: in strings, manifests, scripts and configs.
import { basename, dirname, extname, resolve } from 'node:path';
import type { Node } from 'jsonc-parser';
import type { Edit } from '../../base/edits.js';
import { jsonTree } from '../../base/json.js';
import { picomatch } from '../../base/libraries.js';
import { formatLetterOf, relativePath, withFormatLetter } from '../../base/paths.js';
import type { Pin } from '../../diagnostics/catalogue/format.js';
import type { Module } from '../../graph/module.js';
import { isFixture } from '../../program/roles/conventions.js';
import { readText, sizeOf } from '../../project/disk.js';
import type { MentionPlan, Plan } from '../plan.js';
import type { PlanState } from '../state.js';

const MAX_CONFIG_BYTES = 200_000;
const CONFIG_NAME =
  /\.(ya?ml|toml|opts|sh|bash|bat|cmd|ps1|mk|service|html?)$|^\.[\w-]+rc(\.jsonc?)?$|^(Makefile|Dockerfile|Procfile)|^(jasmine|launch|nodemon|pm2|now|vercel|app|[\w.-]*config[\w.-]*)\.json$/;
const NO_PATHS =
  /^(name|version|description|keywords|homepage|repository|bugs|license|author|contributors|readme|engines|\w*[dD]ependencies)$/;
const WORD = /[^\s"'`=,;:&|()[\]\\]+/g;
const TAKES_MODULE =
  /(^|[\s"'])(node|nodemon|node-dev|supervisor|-r|--require|--file|mocha|tape)[\s=]+(-[\w-]+\s+)*$/;

interface Place {
  file: string;
  /** The field of package.json that holds the text. */
  field?: string;
  text: string;
  offset: number;
}

class Follower {
  readonly mentions: MentionPlan[] = [];
  /** Renames that something could not follow, and why. */
  readonly blocked = new Map<Module, Pin>();
  private readonly state: PlanState;
  private readonly renames: Plan['renames'];

  constructor(state: PlanState, renames: Plan['renames']) {
    this.state = state;
    this.renames = renames;
  }

  private add(file: string, target: Module, edit: Edit): void {
    this.mentions.push({ file, edits: [edit], format: this.renames.get(target.path)?.format ?? 'commonjs' });
  }

  /** `written` with the extension that its file has now. */
  private afterRename(written: string, target: Module, viaFolder = false): string {
    const letter = formatLetterOf(this.renames.get(target.path)?.to ?? '');
    if (viaFolder) return `${written.replace(/\/$/, '')}/index.${letter}js`;
    return /\.[cm]?[jt]s$/.test(written) ? withFormatLetter(written, letter) : `${written}.${letter}js`;
  }

  private renamed(): Module[] {
    return [...this.renames.keys()].map((path) => this.state.program.graph.moduleAt(path));
  }

  inScripts(): void {
    const { roles, project } = this.state.program;
    for (const target of this.renamed()) {
      for (const { holder, string } of roles.namings.get(target) ?? []) {
        const written = holder.text.slice(string.start, string.end - 1);
        const viaFolder = basename(target.path).startsWith('index.') && !/index(\.\w+)?$/.test(written);
        if (!/['"`]/.test(written.charAt(0)))
          this.blocked.set(target, { why: 'folder-named', file: holder.name });
        else if (holder.file?.frozen) this.blocked.set(target, { why: 'named-by-frozen', file: holder.name });
        else
          this.add(holder.path, target, {
            start: string.start,
            end: string.end - 1,
            text: this.afterRename(written, target, viaFolder),
            yields: true,
          });
      }
      const frozen = target.incoming.find(({ from }) => from.file?.frozen || !from.facts);
      if (frozen) this.blocked.set(target, { why: 'loaded-by-frozen', file: frozen.from.name });
      const to = this.renames.get(target.path)?.to ?? '';
      if (project.tree.files.has(to) || project.tree.links.includes(to))
        this.blocked.set(target, { why: 'name-taken', file: project.nameOf(to) });
    }
    for (const holder of this.state.modules) {
      for (const { path } of holder.facts?.pathStrings.filter((string) => string.path.includes('*')) ?? []) {
        for (const target of this.escapees(path, [dirname(holder.path), holder.package.folder]))
          this.blocked.set(target, { why: 'pattern', file: holder.name, pattern: path });
      }
    }
  }

  /** The renamed files that a glob matches now, and would not afterwards. */
  private escapees(glob: string, bases: readonly string[]): Module[] {
    const matches = picomatch(glob.replace(/^(\.|<rootDir>)\//, ''), { dot: true });
    const escapes = (path: string, base: string): boolean =>
      matches(relativePath(base, path)) && !matches(relativePath(base, this.renames.get(path)?.to ?? ''));
    return this.renamed().filter(({ path }) => bases.some((base) => escapes(path, base)));
  }

  inConfigs(): void {
    const { project } = this.state.program;
    for (const file of project.tree.files) {
      const name = basename(file);
      const isShell =
        extname(name) === '' &&
        !this.state.program.graph.scriptAt(file) &&
        /(^|\/)(bin|scripts?|\.husky)$/.test(project.nameOf(dirname(file)));
      if (
        (name !== 'package.json' && !isShell && !CONFIG_NAME.test(name)) ||
        /lock/.test(name) ||
        project.tree.isIgnored(file) ||
        sizeOf(file) > MAX_CONFIG_BYTES
      )
        continue;
      const text = readText(file) ?? '';
      if (name === 'package.json') this.inManifest(file, text);
      else if (!isFixture(project.nameOf(file))) this.inText({ file, text, offset: 0 });
    }
  }

  private inManifest(file: string, text: string): void {
    const visit = (node: Node, field: string): void => {
      if (node.type === 'string')
        this.inText({
          file,
          field,
          text: text.slice(node.offset + 1, node.offset + node.length - 1),
          offset: node.offset + 1,
        });
      // Only in "browser" are keys paths of files; in "exports" they are the names that consumers use.
      for (const child of node.children?.slice(node.type === 'property' && field !== 'browser' ? 1 : 0) ?? [])
        visit(child, field);
    };
    for (const [key, value] of jsonTree(text)?.children?.map(({ children = [] }) => children) ?? []) {
      if (key && value && !NO_PATHS.test(String(key.value))) visit(value, String(key.value));
    }
  }

  private inText(place: Place): void {
    const { file, field, text, offset } = place;
    const { project, roles } = this.state.program;
    const bases = field ? [dirname(file)] : [dirname(file), project.packages.ownerOf(file).folder];
    const isOnePath = /^(main|module|browser|bin|exports|imports|types|typings|files)$/.test(field ?? '');
    for (const { 0: word, index } of text.matchAll(isOnePath ? /.+/g : WORD)) {
      if (word.includes('*')) {
        this.followGlob(place, word, index, bases);
        continue;
      }
      const paths = bases.map((base) => resolve(base, word.replace(/^(<rootDir>|\$\{?\w+\}?)\//, '')));
      const path = paths.find((one) => roles.scriptFor(one));
      const target = path === undefined ? undefined : roles.scriptFor(path);
      if (!target || !this.renames.has(target.path)) continue;
      const isWhole = /\.[cm]?[jt]s$/.test(word);
      const viaFolder = !isWhole && dirname(target.path) === path;
      const takesModule =
        /^(main|module|browser|bin)$/.test(field ?? '') ||
        TAKES_MODULE.test(text.slice(Math.max(0, index - 60), index));
      const isModulePath = takesModule || (!viaFolder && word.includes('/') && field !== 'files');
      if (word === '.' || (!isWhole && !isModulePath)) continue;
      this.add(file, target, {
        start: offset + index,
        end: offset + index + word.length,
        text: this.afterRename(word, target, viaFolder),
      });
    }
  }

  private followGlob(
    { file, field, text, offset }: Place,
    glob: string,
    index: number,
    bases: string[],
  ): void {
    const { project } = this.state.program;
    const inCommand = field === 'scripts' || /\.(sh|bash|mk)$|Makefile$/.test(file);
    if (!inCommand && !this.state.tools.holdsPatterns(field ?? project.nameOf(file))) return;
    const targets = this.escapees(glob, bases);
    const [first] = targets;
    if (!first) return;
    if (
      !inCommand ||
      /\s(-\w|--(?!recursive|test\b|exit|bail)[\w-]+)[ =]\\?["']?$/.test(text.slice(0, index))
    ) {
      for (const target of targets)
        this.blocked.set(target, { why: 'pattern', file: project.nameOf(file), pattern: glob });
      return;
    }
    const base = bases.at(-1) ?? '';
    const matches = picomatch(glob.replace(/^\.\//, ''), { dot: true });
    const remains = [...project.tree.files].some(
      (path) => !this.renames.has(path) && matches(relativePath(base, path)),
    );
    const quote = /^\\?["']?/.exec(text.slice(index + glob.length))?.[0] ?? '';
    const patterns = [...new Set(targets.map((target) => this.afterRename(glob, target)))];
    const start = offset + index;
    this.add(file, first, {
      start,
      end: start + glob.length,
      text: [...(remains ? [glob] : []), ...patterns].join(`${quote} ${quote}`),
    });
  }
}

export function followRenames(
  state: PlanState,
  renames: Plan['renames'],
): Pick<Follower, 'mentions' | 'blocked'> {
  const follower = new Follower(state, renames);
  if (renames.size > 0) {
    follower.inScripts();
    follower.inConfigs();
  }
  return follower;
}
