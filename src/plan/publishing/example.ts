// Rewrites the requires of one example as imports. Nothing runs an example, so only its wording has to be right.
import type { BoundName, Declaration, Facts, ModuleRequest } from '../../analyze/facts.js';
import { analyze } from '../../analyze/index.js';
import { groupBy } from '../../base/collections.js';
import type { Edit } from '../../base/edits.js';
import { isIdentifierName, isVariableName } from '../../base/identifiers.js';
import { indentAt, lineBreakOf, lineStart } from '../../base/lines.js';
import { isRelative } from '../../base/paths.js';
import { contains, type Range } from '../../base/range.js';
import { nameFromWords, wordsOf } from '../../base/words.js';

/** How a module can be imported. */
export interface Importable {
  specifier: string;
  hasDefault: boolean;
  hasName(name: string): boolean;
}

function tryAnalyze(code: string, file: string): Facts | undefined {
  try {
    return analyze(code, file);
  } catch {
    return undefined;
  }
}

/** The facts of an example. Of one that does not parse, as with `...` in it, only the lines that are one whole require count. */
export function analyzeExample(code: string, isTypeScript: boolean): Facts | undefined {
  const file = isTypeScript ? 'example.ts' : 'example.jsx';
  const isRequire = (line: string): boolean =>
    line.includes('require(') && tryAnalyze(line, file) !== undefined;
  return (
    tryAnalyze(code, file) ??
    tryAnalyze(
      code.replace(/[^\r\n]+/g, (line) => (isRequire(line) ? line : ' '.repeat(line.length))),
      file,
    )
  );
}

/** A module of which we know only the specifier, as the reader's own `./config`. */
const guessed = (specifier: string): Importable => ({
  specifier: isRelative(specifier) && /\/[\w-]+$/.test(specifier) ? `${specifier}.js` : specifier,
  hasDefault: true,
  hasName: () => !specifier.endsWith('.json'),
});

export class ExampleRewriter {
  private readonly code: string;
  private readonly facts: Facts;
  private readonly lookUp: (specifier: string) => Importable | undefined;
  private readonly edits: Edit[] = [];
  /** The variables for the requires that had none, by specifier. */
  private readonly locals = new Map<string, string>();

  /** `lookUp` knows the files of the package itself. */
  constructor(code: string, facts: Facts, lookUp: (specifier: string) => Importable | undefined) {
    this.code = code;
    this.facts = facts;
    this.lookUp = lookUp;
  }

  rewrite(): Edit[] {
    const requires = this.facts.requests.filter(
      ({ via, specifier }) => via === 'require' && specifier !== undefined,
    );
    for (const [start, group] of groupBy(
      requires,
      ({ require: site }) => site?.declarator?.declaration.start,
    )) {
      const declaration = start === undefined ? undefined : group[0]?.require?.declarator?.declaration;
      if (declaration && this.replaceDeclaration(declaration, group)) continue;
      for (const request of group) this.replaceCall(request);
    }
    this.replaceVariables();
    return this.edits;
  }

  private moduleOf({ specifier = '' }: ModuleRequest): Importable {
    return this.lookUp(specifier) ?? guessed(specifier);
  }

  private print(request: ModuleRequest, clause: string | undefined): string {
    const { specifier } = this.moduleOf(request);
    const quote = this.code[request.argument.start] === '"' ? '"' : "'";
    const attributes = specifier.endsWith('.json') ? ` with { type: ${quote}json${quote} }` : '';
    return `import ${clause ? `${clause} from ` : ''}${quote}${specifier}${quote}${attributes}${this.facts.style.semicolon ?? ';'}`;
  }

  private wholeClause(request: ModuleRequest, local: string): string {
    return this.moduleOf(request).hasDefault ? local : `* as ${local}`;
  }

  /** What stands between `import` and `from` for the variables of a require, if they can all be imported. */
  private clauseOf(request: ModuleRequest): string | undefined {
    const { names = [], pattern } = request.require?.declarator ?? {};
    const [first] = names;
    if (first && first.key === undefined) return this.wholeClause(request, first.local);
    const isNamed = ({ key = '' }: BoundName): boolean =>
      isIdentifierName(key) && this.moduleOf(request).hasName(key);
    if (!first || !names.every(isNamed)) return undefined;
    // A pattern keeps its layout and its comments.
    if (pattern)
      return this.code
        .slice(pattern.start, pattern.end)
        .replace(/^([^/\r\n]*)/gm, (line) => line.replace(/\s*:\s*/g, ' as '));
    const item = first.key === first.local ? first.local : `${first.key} as ${first.local}`;
    return this.facts.style.bracketSpacing === false ? `{${item}}` : `{ ${item} }`;
  }

  private lineBreakAt({ start }: Range): string {
    return lineBreakOf(this.code) + indentAt(this.code, start);
  }

  /** `var a = require('a'), { b } = require('b');`  →  one import for each. */
  private replaceDeclaration(declaration: Declaration, requests: readonly ModuleRequest[]): boolean {
    const clauses = requests.map((request) => this.clauseOf(request));
    if (
      !declaration.topLevel ||
      requests.length < declaration.declarators.length ||
      clauses.includes(undefined)
    )
      return false;
    const lines = requests.map((request, index) => this.print(request, clauses[index]));
    this.edits.push({
      start: declaration.start,
      end: declaration.end,
      text: lines.join(this.lineBreakAt(declaration)),
    });
    return true;
  }

  /** `app.use(require('kit')())`  →  `import kit from 'kit';  app.use(kit())` */
  private replaceCall(request: ModuleRequest): void {
    const { specifier = '', require: site } = request;
    const statement = this.facts.statements.find((one) => contains(one, request.start)) ?? request;
    if (site?.bare?.start === statement.start)
      return void this.edits.push({ ...site.bare, text: this.print(request, undefined) });
    let name = this.locals.get(specifier);
    if (name === undefined) {
      name = this.freeName(specifier);
      this.locals.set(specifier, name);
      const at = lineStart(this.code, statement.start) + indentAt(this.code, statement.start).length;
      const text = this.print(request, this.wholeClause(request, name)) + this.lineBreakAt(statement);
      this.edits.push({ start: at, end: at, text });
    }
    const { start, end } = site?.outer ?? request;
    this.edits.push({ start, end, text: name });
  }

  private freeName(specifier: string): string {
    const words = wordsOf(
      specifier
        .replace(/\.\w+$/, '')
        .split('/')
        .at(-1) ?? '',
    );
    const base = nameFromWords(words);
    const isFree = (name: string): boolean =>
      isVariableName(name) &&
      !this.facts.names.topLevel.has(name) &&
      ![...this.locals.values()].includes(name);
    return [base, nameFromWords(['create', ...words])].find(isFree) ?? `${base}Module`;
  }

  /** An example with an import is an ES module, and has neither `module` nor `__dirname`. */
  private replaceVariables(): void {
    const { exports, locations } = this.facts;
    const { single, references } = exports;
    if (single && !single.holder && references.length === 1)
      this.edits.push({ start: single.start, end: single.value.start, text: 'export default ' });
    for (const { start, end, name, shorthand } of locations)
      if (!shorthand) this.edits.push({ start, end, text: `import.meta.${name.slice(2)}` });
  }
}
