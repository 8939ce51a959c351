// Spells the place of a file, for the functions that take a URL or a path.
import type { ModuleRequest } from '../../src/analyze/facts.js';
import { isRelative } from '../../src/base/paths.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { CompletedPath } from '../../src/plan/requires/lifts/lift.js';
import type { FileEditor } from '../editor/file-editor.js';

/** The name of a global, unless the file has a variable of that name. */
export function globalName(editor: FileEditor, name: string, at: number): string {
  const isShadowed = editor.facts.names.topLevel.has(name) || !editor.names.isVisible(name, [at]);
  return isShadowed ? `globalThis.${name}` : name;
}

/** The URL object of a relative specifier, or of a file in a package. */
export function urlOf(editor: FileEditor, specifier: string, at: number): string {
  const quoted = editor.quote(specifier);
  const place = isRelative(specifier) ? `${quoted}, import.meta.url` : `import.meta.resolve(${quoted})`;
  return `new ${globalName(editor, 'URL', at)}(${place})`;
}

/** `require.resolve` gives a path, where the ways of a module give a URL. */
export function resolveByUrl(
  editor: FileEditor,
  request: ModuleRequest,
  { specifier = '' }: RequestPlan,
): void {
  const url = isRelative(specifier)
    ? urlOf(editor, specifier, request.start)
    : `import.meta.resolve(${editor.quote(specifier)})`;
  editor.replace(request, `${editor.coreFunction('url', 'fileURLToPath', [request.start])}(${url})`, true);
}

/** Adds to a computed path what `require` would have: `'./' + name` becomes `'./' + name + '.js'`. */
function completePath(editor: FileEditor, { tail, ending }: CompletedPath): void {
  if (ending === '') return;
  if (tail.kind === 'string') editor.insert(tail.end - 1, ending);
  else if (tail.kind === 'concatenation') editor.insert(tail.end, ` + ${editor.quote(ending)}`);
  else {
    editor.insert(tail.start, '`${');
    editor.insert(tail.end, `}${ending}\``);
  }
}

/** What stands around a path to give it the extension unless it has it: `path.replace(/(\.js)?$/, '.js')`. */
function ensureEnding(
  editor: FileEditor,
  { argument }: ModuleRequest,
  { tail, ending }: CompletedPath,
): [string, string] {
  const call = `.replace(/(\\${ending})?$/, ${editor.quote(ending)})`;
  const isSum = tail.kind === 'concatenation' && tail.start === argument.start;
  return isSum ? ['(', `)${call}`] : ['', call];
}

/** Puts `before` and `after` in the place of `require(` and `)`, around a computed path. */
export function rewriteAround(
  editor: FileEditor,
  request: ModuleRequest,
  path: CompletedPath,
  [before, after]: [string, string],
): void {
  const { start, end, argument } = request;
  if (!path.mayBeThere) completePath(editor, path);
  const [open, close] = path.mayBeThere ? ensureEnding(editor, request, path) : ['', ''];
  editor.replace({ start, end: argument.start }, before + open);
  editor.replace({ start: argument.end, end }, close + after);
}
