// What a converted file holds, as far as a linter or formatter may object to it.
import { buildScopes } from '../../analyze/scope/index.js';
import type { Scopes } from '../../analyze/scope/scope.js';
import { eachChild, type Node, stringValue } from '../../analyze/syntax/ast.js';
import { parse, ParseFailure } from '../../analyze/syntax/parse.js';
import { getOrCreate } from '../../base/collections.js';
import type { Range } from '../../base/range.js';
import { type Reason, reason, type Upgrade } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { TextOf } from '../../plan/plan.js';
import { isAmong } from '../../project/versions.js';
import type { Feature } from '../reader.js';
import type { PendingEdits } from './pending-edits.js';

/** The features that are syntax, with the year of the standard that brought each. */
export const YEAR_OF = {
  modules: 2015,
  'dynamic-import': 2020,
  'import-meta': 2020,
  'top-level-await': 2022,
  'string-export-names': 2022,
  'import-attributes': 2025,
} satisfies Partial<Record<Feature, number>>;

export type Syntax = keyof typeof YEAR_OF;

export const ALL_SYNTAX = Object.keys(YEAR_OF) as Syntax[];

/** The first version of a parser that reads each. What is not listed, all versions read. */
export type Since = Partial<Record<Syntax, string>>;

/** An unknown version is taken to be recent. */
export const lacksIn = (version: string | undefined, since: Since): Syntax[] =>
  ALL_SYNTAX.filter(
    (syntax) => version !== undefined && syntax in since && !isAmong(version, `>=${since[syntax]}`),
  );

export interface Specifier {
  value: string;
  /** The declaration or the call. */
  node: Node;
}

interface Tree {
  scopes: Scopes;
  comments: Range[];
  syntax: Set<Syntax>;
  /** The oldest standard that has the other syntax which a conversion may add, such as `??`. */
  year: number;
  imports: Specifier[];
  /** A function has a `'use strict'` of its own. */
  hasDirective: boolean;
  /** How often it calls `import()`. */
  importCalls: number;
}

function syntaxOf(node: Node): Syntax | undefined {
  if (node.type === 'MetaProperty') return node.meta.name === 'import' ? 'import-meta' : undefined;
  if (node.type === 'Import') return 'dynamic-import';
  if (node.type === 'ImportAttribute') return 'import-attributes';
  if (node.type !== 'ExportSpecifier' && node.type !== 'ImportSpecifier') return undefined;
  const name = node.type === 'ExportSpecifier' ? node.exported : node.imported;
  return name.type === 'StringLiteral' ? 'string-export-names' : undefined;
}

function yearOf(node: Node): number {
  const isNullish = node.type === 'LogicalExpression' && node.operator === '??';
  if (isNullish || /^(Optional(Member|Call)Expression|ExportNamespaceSpecifier)$/.test(node.type))
    return 2020;
  if (node.type === 'CatchClause' && !node.param) return 2019;
  if (node.type === 'ObjectExpression' && node.properties.some(({ type }) => type === 'SpreadElement'))
    return 2018;
  return 'async' in node && node.async ? 2017 : 2015;
}

function specifierIn(node: Node): string | undefined {
  if (node.type === 'CallExpression')
    return node.callee.type === 'Import' ? stringValue(node.arguments[0]) : undefined;
  return /^(Import|Export)\w*Declaration$/.test(node.type) && 'source' in node
    ? stringValue(node.source ?? undefined)
    : undefined;
}

function inspect(text: string, file: string): Tree {
  const { program, comments } = parse(text, file);
  const scopes = buildScopes(program, text, true);
  const tree: Tree = {
    scopes,
    comments,
    syntax: new Set(['modules']),
    year: 2015,
    imports: [],
    hasDirective: false,
    importCalls: 0,
  };
  if (scopes.top.owner.awaitAt !== undefined) tree.syntax.add('top-level-await');
  const nodes: Node[] = [program];
  for (const node of nodes) {
    const [syntax, value] = [syntaxOf(node), specifierIn(node)];
    if (syntax) tree.syntax.add(syntax);
    if (syntax === 'dynamic-import') tree.importCalls++;
    if (value !== undefined) tree.imports.push({ value, node });
    tree.year = Math.max(tree.year, yearOf(node));
    tree.hasDirective ||= node.type === 'Directive' && node.value.value === 'use strict';
    eachChild(node, (child) => nodes.push(child));
  }
  return tree;
}

/** What a text must have to hold each. A hit may lie in a comment, so the tree has the last word. */
const SIGNS = {
  'dynamic-import': /\bimport\s*\(/,
  'import-meta': /\bimport\s*\./,
  'top-level-await': /\bawait\b/,
  'string-export-names': /\bas\s*['"]|['"]\s*as\b/,
  'import-attributes': /['"]\s*with\s*\{/,
};

/** A file after its conversion. It is parsed only when a question needs that. */
export class Written {
  private parsed?: Tree;

  constructor(
    readonly module: Module,
    readonly text: string,
  ) {}

  /** A text that does not parse counts as empty. The check goes on to report it. */
  get tree(): Tree {
    try {
      return (this.parsed ??= inspect(this.text, this.module.path));
    } catch (error) {
      if (!(error instanceof ParseFailure || error instanceof RangeError)) throw error;
      return (this.parsed = inspect('', this.module.path));
    }
  }

  get scopes(): Scopes {
    return this.tree.scopes;
  }

  get imports(): Specifier[] {
    return this.tree.imports;
  }

  uses(syntax: Syntax): boolean {
    return syntax === 'modules' || (SIGNS[syntax].test(this.text) && this.tree.syntax.has(syntax));
  }

  /** Whether the conversion has added an `import()`. */
  gainsImportCall(): boolean {
    const before = this.module.edges.filter(({ request }) => request.via === 'dynamic-import');
    return this.uses('dynamic-import') && this.tree.importCalls > before.length;
  }

  /** Whether the conversion has made it use a global. */
  gainsGlobal(name: string): boolean {
    return (
      !this.module.facts?.names.globals.has(name) && this.text.includes(name) && this.scopes.free.has(name)
    );
  }
}

/** Several tools ask for the same files in one review. */
const written = new WeakMap<TextOf, Map<Module, Written>>();

export const writtenFor = (module: Module, textOf: TextOf): Written =>
  getOrCreate(
    getOrCreate(written, textOf, () => new Map()),
    module,
    () => new Written(module, textOf(module.path) ?? module.text),
  );

export interface ParserLimit {
  /** As in `ESLint 7.32.0`. */
  parser: string;
  lacks: readonly Syntax[];
  upgrade?: Upgrade;
}

/** Warns once for each kind of syntax that had to be written although a parser lacks it. */
export function warnOfSyntax(
  pending: PendingEdits,
  files: readonly Written[],
  limitOf: (module: Module) => ParserLimit,
): void {
  const warnings = new Map<string, { module: Module; syntax: Syntax; others: number }>();
  for (const file of files) {
    const { module } = file;
    const { parser, lacks } = limitOf(module);
    for (const syntax of lacks.filter((one) => file.uses(one)))
      getOrCreate(warnings, `${parser} ${syntax}`, () => ({ module, syntax, others: -1 })).others++;
  }
  for (const { module, syntax, others } of warnings.values()) {
    const { parser, upgrade } = limitOf(module);
    const warning: Reason = reason('linterCannotParse', { parser, syntax, others, upgrade });
    pending.report(module.path, { ...warning, upgrade });
  }
}
