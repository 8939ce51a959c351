// The texts outside of scripts that may hold paths: the strings of each package.json, configs, workflows and shell scripts.
import { basename, dirname, extname } from 'node:path';
import type { Node } from 'jsonc-parser';
import { jsonTree } from '../../base/json.js';
import { readText, sizeOf } from '../../project/disk.js';
import type { Project } from '../../project/index.js';
import { isReportText } from '../../project/own-reports.js';
import { declaredRange } from '../../project/packages.js';
import { beginsWith } from '../../project/source-file.js';
import { isFixture } from './conventions.js';

const MAX_BYTES = 200_000;
const COMMAND_FILE =
  /\.(sh|bash|zsh|fish|bat|cmd|ps1|mk|service|dockerfile|cron)$|^((GNU)?[Mm]akefile|Dockerfile|Containerfile|Procfile|Jenkinsfile|[Jj]ustfile|crontab)/;
const CONFIG_FILE =
  /\.(ya?ml|toml|opts|html?|conf|ini|cfg|properties|tf)$|^\.[\w-]+rc(\.json[c5]?)?$|^(launch|tasks|app|function|[\w.-]*config[\w.-]*)\.json[c5]?$/;
const LOCK_FILE = /[.-]lock\.(json|ya?ml)$|^npm-shrinkwrap\.json$/;
const SHELL_SHEBANG = /^#![^\r\n]*\b(ba|z|da|k)?sh\b/;

const NO_PATHS =
  /^(name|version|description|keywords|homepage|repository|bugs|license|author|contributors|readme|engines|\w*[dD]ependencies)$/;
/** The keys of these are names that others use, and no paths. */
const KEYS_ARE_NAMES = /^(exports|imports|bin|scripts|typesVersions|publishConfig|moduleNameMapper)$/;

export interface ConfigText {
  file: string;
  /** `commands` are run by a shell. */
  kind: 'commands' | 'settings';
  text: string;
  /** Where the text begins in its file. */
  offset: number;
  /** The field of package.json that holds the text. */
  field?: string;
  /** The property of which it is the key. */
  keyOf?: Node;
}

function manifestTexts(file: string, source: string): ConfigText[] {
  const texts: ConfigText[] = [];
  const add = ({ offset, length }: Node, field: string, keyOf?: Node): void => {
    const text = source.slice(offset + 1, offset + length - 1);
    texts.push({
      file,
      kind: field === 'scripts' ? 'commands' : 'settings',
      text,
      offset: offset + 1,
      field,
      keyOf,
    });
  };
  const visit = (node: Node, field: string, keysAreNames: boolean): void => {
    const [key, value] = node.type === 'property' ? (node.children ?? []) : [];
    if (node.type === 'string') add(node, field);
    else if (key && value) {
      if (!keysAreNames && /^\.\/|\.[cm]?js$/.test(String(key.value))) add(key, field, node);
      visit(value, field, keysAreNames || KEYS_ARE_NAMES.test(String(key.value)));
    } else for (const child of node.children ?? []) visit(child, field, keysAreNames);
  };
  for (const { children: [key, value] = [] } of jsonTree(source)?.children ?? []) {
    const field = String(key?.value);
    if (value && !NO_PATHS.test(field)) visit(value, field, KEYS_ARE_NAMES.test(field));
  }
  return texts;
}

/** A JSON file beside a package.json is nearly always some tool's, and so is one that is named after a dependency. */
function isToolsJson({ packages }: Project, file: string): boolean {
  const owner = packages.ownerOf(file);
  const isManifest = basename(file) === 'package.json';
  return (
    isManifest ||
    owner.folder === dirname(file) ||
    declaredRange(owner, basename(file, '.json')) !== undefined
  );
}

function kindOf(project: Project, file: string): ConfigText['kind'] | undefined {
  const name = basename(file);
  if (/\.[cm]?[jt]sx?$/.test(name) || LOCK_FILE.test(name)) return undefined;
  if (COMMAND_FILE.test(name)) return 'commands';
  if (CONFIG_FILE.test(name)) return 'settings';

  if (name.endsWith('.json')) return isToolsJson(project, file) ? 'settings' : undefined;
  if (extname(name) !== '' || name.endsWith('ignore')) return undefined;
  return basename(dirname(file)) === '.husky' || beginsWith(file, SHELL_SHEBANG) ? 'commands' : undefined;
}

export function findConfigTexts(project: Project): ConfigText[] {
  return [...project.tree.files].flatMap((file): ConfigText[] => {
    const kind = kindOf(project, file);
    if (!kind || !project.isOwners(file) || sizeOf(file) > MAX_BYTES) return [];
    if (basename(file) === 'package.json') return manifestTexts(file, readText(file) ?? '');
    const text = isFixture(project.nameOf(file)) ? undefined : readText(file);
    return text === undefined || isReportText(text) ? [] : [{ file, kind, text, offset: 0 }];
  });
}
