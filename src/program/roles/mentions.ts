// The words of manifests, configs and shell scripts that name a script, or are a pattern.
import { basename, dirname, resolve } from 'node:path';
import type { Range } from '../../base/range.js';
import type { Module } from '../../graph/module.js';
import { type ConfigText, findConfigTexts } from './config-texts.js';
import type { Roles } from './roles.js';

const WORD = /[^\s"'`=,;:&|()[\]\\]+/g;
/** In a batch file, a backslash is part of a path. */
const WINDOWS_WORD = /[^\s"'`=,;:&|()[\]]+/g;
const SCRIPT = /\.[cm]?[jt]s$/;
const HOLDS_ONE_PATH = /^(main|module|browser|react-native|bin|exports|imports|types|typings|files)$/;
const COMPLETES_PATHS = /^(main|module|browser|react-native|bin)$/;
const BEFORE_MODULE =
  /(^|[\s"'])(node\w*|node-dev|supervisor|-r|--require|--file)["',]*[\s=]+(-[\w-]+\s+)*["']?$/;
const BEFORE_REQUIRED = /\brequire\(\s*\\?["'`](\$\{[^"'`]*)?$/;
/** `<rootDir>/`, `$DIR/`, `${workspaceFolder}/`, `%~dp0`, and the `}}/` that is left of `${{ github.workspace }}/`. */
const VARIABLE = /^(<\w+>|\$\w+|.*\}|%\w+%)\/|^%~dp0\/?/;
const CHANGES_FOLDER = /(?:\b(?:cd|pushd)|working-directory:)\s+["']?([\w.][\w./-]*)/g;
const BEFORE_OUTPUT = /(\s(-o|--out(put)?(-?[fF]ile)?)[\s=]+|(?<![>=-])>\s*)\\?["']?$/;
const LOOK_BACK = 80;

/** A word of a text. Its range counts in the file. */
export interface ConfigWord extends Range {
  place: ConfigText;
  word: string;
  /** The folders from which it may start, likeliest first. */
  bases: string[];
}

export interface Mention extends ConfigWord {
  target: Module;
  /** It names the folder of an index. */
  viaFolder: boolean;
  /** It stands in an inline `require(…)`, as in a workflow or after `node -e`. */
  isRequired: boolean;
  /** A command writes the file. */
  isWritten: boolean;
}

function basesAt(
  { graph: { project } }: Roles,
  { file, field, kind, text }: ConfigText,
  changes: RegExpExecArray[],
  index: number,
): string[] {
  const { folder } = project.packages.ownerOf(file);
  const usual = field ? [dirname(file)] : [dirname(file), folder];
  const change = changes.findLast((one) => one.index < index);
  if (!change) return usual;
  const entered = resolve(field ? dirname(file) : folder, change[1] ?? '.');
  // In a workflow or a Makefile, a `cd` may hold for its own line only.
  const stillHolds =
    (kind === 'commands' && !/akefile$|\.mk$/.test(file)) || !text.slice(change.index, index).includes('\n');
  return stillHolds ? [entered, ...usual] : [...usual, entered];
}

/** The relative paths that a word may stand for. */
function readingsOf(word: string, before: string, place: ConfigText): string[] {
  const path = word.replaceAll('\\', '/').replace(VARIABLE, '');
  if (!path.startsWith('/')) {
    // `resolve('config', 'database.js')`, in a config that is code.
    const parts =
      /(?:["'][\w.-]+["'],\s*)+["']$/
        .exec(/(?:resolve|join)\([^()]*$/.exec(before)?.[0] ?? '')?.[0]
        .match(/[\w.-]+/g) ?? [];
    return [[...parts, path].join('/')];
  }
  // What is left of `"$(dirname "$0")/../a.js"`.
  if (/[)}]"?$/.test(before)) return [path.slice(1)];
  // `/usr/src/app/server.js` is where the project will lie.
  const isDeployed = SCRIPT.test(path) && !/^\/\/|node_modules/.test(path) && !/\.html?$/.test(place.file);
  const segments = isDeployed ? path.split('/').slice(1) : [];
  const tails = segments.map((_, index) => segments.slice(index).join('/'));
  // In a shell script, `/opt/other/index.js` is as likely another program's.
  return /\.(ba)?sh$/.test(place.file) && !/entrypoint/i.test(basename(place.file))
    ? tails.slice(0, -1)
    : tails;
}

function mentionOf(roles: Roles, found: ConfigWord): Mention | undefined {
  const { place, word, bases, start } = found;
  const index = start - place.offset;
  const before = place.text.slice(Math.max(0, index - LOOK_BACK), index);
  const isRequired = BEFORE_REQUIRED.test(before);
  const isWhole = SCRIPT.test(word);
  const isCompleted = isRequired || COMPLETES_PATHS.test(place.field ?? '') || BEFORE_MODULE.test(before);
  if (!isWhole && !isCompleted && (!word.includes('/') || place.field === 'files')) return undefined;

  const paths = readingsOf(word, before, place).flatMap((path) => bases.map((base) => resolve(base, path)));
  const [target] = paths.flatMap((path) => roles.scriptFor(path) ?? []);
  if (!target) return undefined;
  const viaFolder = !isWhole && basename(target.path).startsWith('index.') && !word.endsWith('index');
  const isWritten = isWhole && place.kind === 'commands' && BEFORE_OUTPUT.test(before);
  return viaFolder && !isCompleted ? undefined : { ...found, target, viaFolder, isRequired, isWritten };
}

function wordsIn({ file, field, text }: ConfigText): Iterable<RegExpExecArray> {
  if (HOLDS_ONE_PATH.test(field ?? '')) return text.matchAll(/.+/g);
  return text.matchAll(/\.(bat|cmd|ps1)$/.test(file) ? WINDOWS_WORD : WORD);
}

/** Any word of a command or a manifest may be a module. In a config it must look like a path, or follow `node`. */
function mayBePath({ kind, field, text }: ConfigText, word: string, index: number): boolean {
  if (kind === 'commands' || field !== undefined || /[./*]/.test(word)) return true;
  return /node\w*\s$/.test(text.slice(Math.max(0, index - 'nodemon '.length), index));
}

export function findMentions(roles: Roles): { mentions: Mention[]; patterns: ConfigWord[] } {
  const mentions: Mention[] = [];
  const patterns: ConfigWord[] = [];
  for (const place of findConfigTexts(roles.graph.project)) {
    const changes = [...place.text.matchAll(CHANGES_FOLDER)];
    for (const { 0: word, index } of wordsIn(place)) {
      if (!mayBePath(place, word, index)) continue;
      const start = place.offset + index;
      const found = {
        place,
        word,
        start,
        end: start + word.length,
        bases: basesAt(roles, place, changes, index),
      };
      const mention = word.includes('*') ? undefined : mentionOf(roles, found);
      if (word.includes('*')) patterns.push(found);
      else if (mention) mentions.push(mention);
    }
  }
  return { mentions, patterns };
}
