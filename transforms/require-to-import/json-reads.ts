// Rewrites a require of JSON as a reading of its text.
import type { ModuleRequest } from '../../src/analyze/facts.js';
import { getOrCreate } from '../../src/base/collections.js';
import { lineEnd, lineStart } from '../../src/base/lines.js';
import { isRelative } from '../../src/base/paths.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { CompletedPath } from '../../src/plan/requires/lifts/lift.js';
import type { FileEditor } from '../editor/file-editor.js';
import { namesForModule } from '../editor/names.js';
import { globalName, rewriteAround, urlOf } from './locations.js';

const USUAL_WIDTH = 100;

/** Data is no class, whatever its file is called. */
const namesForData = (editor: FileEditor, specifier: string): string[] =>
  namesForModule(specifier, editor.plan.path).map((name) =>
    name.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()),
  );

export class JsonReads {
  private readonly editor: FileEditor;
  /** The variables at the top that hold the data of a file, and its URL, by specifier. */
  private readonly data = new Map<string, string>();
  private readonly urls = new Map<string, string>();

  constructor(editor: FileEditor) {
    this.editor = editor;
  }

  /** `require('./a.json')` becomes `JSON.parse(readFileSync(new URL('./a.json', import.meta.url), 'utf8'))`. */
  inPlace(request: ModuleRequest, { specifier = '' }: RequestPlan): void {
    const { source } = this.editor;
    const restOfLine =
      request.start - lineStart(source, request.start) + lineEnd(source, request.end) - request.end;
    this.editor.replace(request, this.expression(specifier, restOfLine, request.start), true);
  }

  /** A require in a function read its file only once. So does a variable at the top. */
  atTop(request: ModuleRequest, { specifier = '' }: RequestPlan): void {
    const { editor } = this;
    let name = this.data.get(specifier);
    if (name === undefined || !editor.names.isVisible(name, [request.start])) {
      const exported = editor.facts.exports.named?.entries.flatMap(({ keys }) => keys) ?? [];
      const candidates = namesForData(editor, specifier).filter((one) => !exported.includes(one));
      name = editor.names.claim(candidates, this.offsetsOf(specifier));
      const head = `const ${name} = `;
      const value = this.expression(specifier, head.length + 1, -1);
      editor.prelude.push(head + value + editor.semicolon);
      this.data.set(specifier, name);
    }
    editor.replace(request, name, true);
  }

  computed(request: ModuleRequest, path: CompletedPath): void {
    const [before, after] = this.reading(request.start);
    const url = globalName(this.editor, 'URL', request.start);
    rewriteAround(
      this.editor,
      request,
      path,
      path.isAbsolute ? [before, after] : [`${before}new ${url}(`, `, import.meta.url)${after}`],
    );
  }

  private offsetsOf(specifier: string): number[] {
    return [...this.editor.plan.requests].flatMap(([{ start }, plan]) =>
      plan.specifier === specifier ? start : [],
    );
  }

  private reading(at: number): [before: string, after: string] {
    const { editor } = this;
    const read = editor.coreFunction('fs', 'readFileSync', [at]);
    return [`${globalName(editor, 'JSON', at)}.parse(${read}(`, `, ${editor.quote('utf8')}))`];
  }

  /** Where the line would be too long, the URL gets a variable. `taken` is what the line holds besides. */
  private expression(specifier: string, taken: number, at: number): string {
    const { editor } = this;
    const [before, after] = this.reading(at);
    const whole = before + urlOf(editor, specifier, at) + after;
    // In a package, the file is looked for when the URL is made, and that must stay within any `try`.
    if (taken + whole.length <= (editor.style.width ?? USUAL_WIDTH) || !isRelative(specifier)) return whole;
    return before + getOrCreate(this.urls, specifier, () => this.declareUrl(specifier)) + after;
  }

  private declareUrl(specifier: string): string {
    const { editor } = this;
    const candidates = namesForData(editor, specifier).map((name) => `${name.replace(/Json$/, '')}Url`);
    const name = editor.names.claim(candidates, this.offsetsOf(specifier));
    editor.prelude.push(`const ${name} = ${urlOf(editor, specifier, -1)}${editor.semicolon}`);
    return name;
  }
}
