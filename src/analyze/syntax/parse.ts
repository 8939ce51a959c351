// Parses a file: with oxc where it is JavaScript or declarations, and valid as a module; otherwise with Babel, which is slower and knows more.
import { isMainThread } from 'node:worker_threads';
import type { ParseError, ParserOptions, ParserPlugin } from '@babel/parser';
import { babel } from '../../base/libraries.js';
import { nestsWithin } from '../../base/nesting.js';
import { MAX_OXC_NESTING, parseTree } from '../../base/oxc.js';
import { isDeclarationFile, isTypeScript } from '../../base/paths.js';
import type { Range } from '../../base/range.js';
import type { NodeOf } from './ast.js';

export interface SyntaxProblem {
  at: number;
  /** Babel's name for the kind of error. */
  reason: string;
  message: string;
}

export interface Parsed {
  program: NodeOf<'Program'>;
  comments: Range[];
  /** What is legal in this file as a script, and not in a module. */
  moduleProblems: SyntaxProblem[];
}

export class ParseFailure extends Error {
  readonly at: number;

  constructor({ at, message }: SyntaxProblem) {
    super(message);
    this.at = at;
  }
}

/** A file may mix both syntaxes, so these are no errors when it is read as a script. */
const MIXED_SYNTAX = new Set(['ImportOutsideModule', 'ImportMetaOutsideModule', 'ModuleExportUndefined']);

function dialects(file: string): ParserPlugin[][] {
  const common: ParserPlugin[] = ['deprecatedImportAssert'];
  if (!isTypeScript(file))
    return [common, [...common, 'jsx', 'flow', 'decorators', 'decoratorAutoAccessors', 'exportDefaultFrom']];
  const typed: ParserPlugin[] = [
    ...common,
    ['typescript', { dts: isDeclarationFile(file) }],
    'decoratorAutoAccessors',
  ];
  if (file.endsWith('x')) typed.push('jsx');
  return [
    [...typed, 'decorators-legacy'],
    [...typed, 'decorators'],
  ];
}

const problemOf = (error: ParseError): SyntaxProblem => ({
  at: error.pos,
  reason: error.reasonCode,
  message: error.message.replace(/\.? \(\d+:\d+\)$/, ''),
});

function attempt(
  source: string,
  options: ParserOptions,
): { parsed?: Omit<Parsed, 'moduleProblems'>; problems: SyntaxProblem[] } {
  try {
    const { program, comments, errors } = babel().parse(source, {
      errorRecovery: true,
      attachComment: false,
      ...options,
    });
    const parsed = { program: program as NodeOf<'Program'>, comments: (comments ?? []) as Range[] };
    return { parsed, problems: (errors ?? []).map(problemOf) };
  } catch (error) {
    if (!(error instanceof Error && 'reasonCode' in error)) throw error;
    return { problems: [problemOf(error as ParseError)] };
  }
}

/** Parses a file in any mix of the two syntaxes. Throws a `ParseFailure`, or a `RangeError` if it nests too deeply. */
export function parseWithBabel(text: string, file: string): Parsed {
  // Babel knows a shebang only at offset 0. A comment of the same length takes its place after a byte-order mark.
  const source = text.startsWith('\uFEFF#!') ? `\uFEFF//${text.slice(3)}` : text;
  let furthest: SyntaxProblem = { at: -1, reason: '', message: '' };
  for (const plugins of dialects(file)) {
    const options = { plugins, allowReturnOutsideFunction: true, allowUndeclaredExports: isTypeScript(file) };
    const asModule = attempt(source, { ...options, sourceType: 'module' });
    if (asModule.parsed && asModule.problems.length === 0) return { ...asModule.parsed, moduleProblems: [] };

    const asScript = attempt(source, {
      ...options,
      sourceType: 'script',
      allowImportExportEverywhere: true,
      allowNewTargetOutsideFunction: true,
    });
    const problem = asScript.problems.find(({ reason }) => !MIXED_SYNTAX.has(reason));
    if (asScript.parsed && !problem) return { ...asScript.parsed, moduleProblems: asModule.problems };
    if (problem && problem.at > furthest.at) furthest = problem;
  }
  throw new ParseFailure(furthest);
}

/** Nothing for a file that only Babel can judge. */
export function parseWithOxc(text: string, file: string): Parsed | undefined {
  if (
    (isTypeScript(file) && !isDeclarationFile(file)) ||
    !text.isWellFormed() ||
    !nestsWithin(text, MAX_OXC_NESTING)
  )
    return undefined;
  const { program, comments, errors } = parseTree(file, text);
  if (errors.length > 0) return undefined;
  const isComment = ({ start }: Range): boolean => start !== program.hashbang?.start;
  return {
    program: program as unknown as NodeOf<'Program'>,
    comments: comments.filter(isComment),
    moduleProblems: [],
  };
}

/** Throws what `parseWithBabel` throws. The tree has Babel's form once `buildScopes` has walked it. */
export function parse(text: string, file: string): Parsed {
  const parsed = parseWithOxc(text, file);
  if (parsed) return parsed;
  // The check gives the output to oxc. On the main thread Babel has far less stack than oxc and gives up first; on another it has as much.
  if (!isMainThread && !nestsWithin(text, MAX_OXC_NESTING))
    throw new RangeError('Too deep for the stack of this thread');
  return parseWithBabel(text, file);
}
