// Finds the shell text in package.json, shell scripts, Makefiles and workflows.
import { basename, dirname } from 'node:path';
import type { Node } from 'jsonc-parser';
import { jsonTree } from '../../../base/json.js';
import { yaml } from '../../../base/libraries.js';
import type { Range } from '../../../base/range.js';
import { readText } from '../../../project/disk.js';

/** A stretch of shell text. Its range is where it stands in its file. */
export interface Script extends Range {
  kind: 'manifest' | 'shell' | 'make' | 'workflow' | 'docker';
  file: string;
  /** Its key under `scripts`, in a package.json. */
  name?: string;
  /** What the offsets of words count in. */
  text: string;
  /** Where it starts to run. */
  folder: string;
  /** The `working-directory` of a workflow's step, as seen from `folder`. */
  subfolder?: string;
  /** The variables of a Makefile. */
  variables?: ReadonlyMap<string, string>;
}

function scriptKindOf(file: string): Script['kind'] | undefined {
  const name = basename(file);
  if (name === 'package.json') return 'manifest';
  if (/\.(ba)?sh$/.test(name) || /[/\\]\.husky[/\\][a-z-]+$/.test(file)) return 'shell';
  if (/^Dockerfile($|\.)/.test(name)) return 'docker';
  if (/^(GNU)?[mM]akefile$|\.mk$/.test(name)) return 'make';
  const isWorkflow = /[/\\](\.github[/\\]workflows|\.circleci)[/\\][^/\\]+\.ya?ml$/.test(file);
  return isWorkflow || /^\.(travis|gitlab-ci)\.yml$/.test(name) ? 'workflow' : undefined;
}

/** The fields of package.json whose strings are commands. */
const COMMAND_FIELDS = ['scripts', 'lint-staged', 'husky'];

/** The strings in a value, and not its keys. */
function stringsIn(node: Node | undefined): Node[] {
  if (node?.type === 'string') return [node];
  return node?.children?.slice(node.type === 'property' ? 1 : 0).flatMap(stringsIn) ?? [];
}

/** Whether the file may hold commands and is no package.json. One with no extension tells by its first line. */
export function holdsCommands(file: string): boolean {
  const kind = scriptKindOf(file);
  if (kind) return kind !== 'manifest';
  return (
    /[/\\](bin|scripts?|ci|tools)[/\\][\w-]+$/.test(file) && /^#!.*\b(ba|z)?sh\b/.test(readText(file) ?? '')
  );
}

function manifestScripts(file: string, text: string): Script[] {
  const fields = jsonTree(text)?.children?.map(({ children = [] }) => children) ?? [];
  return fields.flatMap(([field, table]) =>
    stringsIn(COMMAND_FIELDS.includes(field?.value) ? table : undefined).map(
      ({ value, offset, length, parent }) => ({
        kind: 'manifest',
        file,
        name: field?.value === 'scripts' ? String(parent?.children?.[0]?.value) : undefined,
        text: String(value),
        folder: dirname(file),
        start: offset + 1,
        end: offset + length - 1,
      }),
    ),
  );
}

/** Each line of a recipe runs in a shell of its own. */
function recipes(file: string, text: string): Script[] {
  const assignments = text.matchAll(/^(\w+)[ \t]*[:?]?=[ \t]*(.*?)[ \t\r]*$/gm);
  const variables = new Map([...assignments].map(([, name = '', value = '']) => [name, value]));
  return [...text.matchAll(/^(\t[@+\-\t ]*)((?:\\\r?\n|.)+)/gm)].map(
    ({ index, 1: lead = '', 2: line = '' }) => {
      const start = index + lead.length;
      return {
        kind: 'make',
        file,
        text: line,
        folder: dirname(file),
        start,
        end: start + line.length,
        variables,
      };
    },
  );
}

/** `RUN` and `CMD` lines, unless they give their words as a list. */
function dockerLines(file: string, text: string): Script[] {
  return [...text.matchAll(/^((?:RUN|CMD)[ \t]+)(?![[\s])((?:\\\r?\n|.)+)/gm)].map(
    ({ index, 1: lead = '', 2: line = '' }) => {
      const start = index + lead.length;
      return { kind: 'docker', file, text: line, folder: dirname(file), start, end: start + line.length };
    },
  );
}

/** The shell text of a YAML scalar, with the same length as in the file so that offsets carry over. */
function scalarText(source: string): { text: string; skip: number } {
  const header = /^[|>][^\n]*\n/.exec(source)?.[0];
  const isQuoted = /^['"]/.test(source);
  const text = header ? source.slice(header.length) : isQuoted ? source.slice(1, -1) : source;
  return {
    text: source.startsWith('|') ? text : text.replace(/[\r\n]/g, ' '),
    skip: header?.length ?? Number(isQuoted),
  };
}

function workflowSteps(file: string, source: string, root: string): Script[] {
  const { isMap, isScalar, isSeq, parseDocument, visit } = yaml();
  const scripts: Script[] = [];
  visit(parseDocument(source), {
    Pair(_, { key, value }, parents) {
      if (!isScalar(key) || !/^(run|command|(before_|after_)?script)$/.test(String(key.value))) return;
      const subfolder = parents
        .filter(isMap)
        .map((map) => map.get('working-directory') ?? map.getIn(['defaults', 'run', 'working-directory']))
        .findLast((named) => typeof named === 'string');
      for (const item of isSeq(value) ? value.items : [value]) {
        if (!isScalar(item) || !item.range) continue;
        const { text, skip } = scalarText(source.slice(item.range[0], item.range[1]));
        const start = item.range[0] + skip;
        const end = start + text.length;
        scripts.push({ kind: 'workflow', file, text, folder: root, subfolder, start, end });
      }
    },
  });
  return scripts;
}

/** `folder` is where a shell script or a workflow is taken to start. */
export function scriptsIn(file: string, text: string, folder: string): Script[] {
  switch (scriptKindOf(file)) {
    case 'manifest':
      return manifestScripts(file, text);
    case 'make':
      return recipes(file, text);
    case 'docker':
      return dockerLines(file, text);
    case 'workflow':
      return workflowSteps(file, text, folder);
    default:
      return [{ kind: 'shell', file, text, folder, start: 0, end: text.length }];
  }
}
