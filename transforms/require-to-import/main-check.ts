// Rewrites `require.main === module` and its like.
import type { MainCheck } from '../../src/plan/requires/lifts/lift.js';
import type { FileEditor } from '../editor/file-editor.js';

const claimName = (editor: FileEditor): string =>
  editor.names.claim(
    ['isMain', 'isMainModule'],
    editor.facts.mainChecks.map(({ start }) => start),
  );

/** The lines that say which script was started, and the expression for it. A wrapper's variable is inherited by child processes, so it counts only under the wrapper. */
function startedScript(editor: FileEditor, { wrapper }: MainCheck): { lines: string[]; script: string } {
  if (!wrapper) return { lines: [], script: 'process.argv[1]' };
  const { semicolon } = editor;
  const lines = [
    `\t// ${wrapper.tool} starts a script of its own, which loads this one.`,
    `\tconst isWrapped = process.argv[1]?.includes(${editor.quote(wrapper.tool)})${semicolon}`,
    `\tconst script = (isWrapped && process.env.${wrapper.variable}) || process.argv[1]${semicolon}`,
  ];
  return { lines, script: 'script' };
}

/** Finds the started script as Node did, so the check holds through a symlink, a folder or a missing extension. */
function declareExactCheck(editor: FileEditor, check: MainCheck): string {
  const { semicolon, indent, lineBreak } = editor.style;
  const name = claimName(editor);
  const core = (module: string, member: string): string => editor.coreFunction(module, member);
  const { lines: opening, script } = startedScript(editor, check);
  const isFile = `${core('fs', 'statSync')}(file, ${editor.inBraces('throwIfNoEntry: false')})?.isFile()`;
  const lines = [
    '/** Whether Node was started with this file, by whatever path or link. */',
    `${editor.functionHead(name)}() {`,
    ...opening,
    `\tif (!${core('path', 'isAbsolute')}(${script} ?? ${editor.quote('')})) return false${semicolon}`,
    `\tconst started = [${check.endings.map((ending) => editor.quote(ending)).join(', ')}]`,
    `\t\t.map((ending) => ${script} + ending)`,
    `\t\t.find((file) => ${isFile})${semicolon}`,
    `\tif (started === undefined) return false${semicolon}`,
    `\treturn ${core('fs', 'realpathSync')}(started) === ${core('url', 'fileURLToPath')}(import.meta.url)${semicolon}`,
    '}',
  ];
  editor.footer.push(lines.join(lineBreak).replaceAll('\t', indent));
  return `${name}()`;
}

/** It must not throw where Node was started with some other file, by a path with no extension. */
function declareShortCheck(editor: FileEditor): string {
  const { semicolon, indent, lineBreak, width = Infinity } = editor.style;
  const name = claimName(editor);
  const exists = `${editor.coreFunction('fs', 'existsSync')}(process.argv[1] ?? ${editor.quote('')})`;
  const started = `${editor.coreFunction('fs', 'realpathSync')}(process.argv[1])`;
  const isThis = `${started} === ${editor.coreFunction('url', 'fileURLToPath')}(import.meta.url)${semicolon}`;
  const parts = [`const ${name} =`, `${exists} &&`, isThis];
  editor.prelude.push(parts.join(parts.join(' ').length <= width ? ' ' : lineBreak + indent));
  return name;
}

export function rewriteMainChecks(editor: FileEditor): void {
  const { mainCheck } = editor.plan;
  if (!mainCheck) return;
  const declare = { meta: () => 'import.meta.main', short: declareShortCheck, exact: declareExactCheck };
  const test = declare[mainCheck.form](editor, mainCheck);
  for (const check of editor.facts.mainChecks)
    editor.replace(check, check.negated !== editor.invertsMainCheck(check) ? `!${test}` : test);
}
