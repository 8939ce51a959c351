// Whether Node can load the import build of a package. Many are written for bundlers, and nobody notices while all users require.
import { dirname, extname, sep } from 'node:path';
import { momentOf } from '../../analyze/flow/timing.js';
import type { Scopes } from '../../analyze/scope/scope.js';
import { callOf, eachChild, isUnary, type Node, stringValue } from '../../analyze/syntax/ast.js';
import { getOrCreate } from '../../base/collections.js';
import { isRelative, packageNameOf, spelledPath, urlToPath } from '../../base/paths.js';
import type { FileResolution } from '../../project/resolver.js';
import type { ExportNames } from './export-names.js';
import { parseScopes } from './trees.js';

/** Why an import would throw. `subject` is a specifier, or the name of an export or variable. */
export interface LoadFailure {
  kind: 'unmarked' | 'not-found' | 'not-importable' | 'no-such-export' | 'commonjs-variable';
  file: string;
  subject: string;
}

const MAYBE_COMMONJS_VARIABLE = /(?<![\w$.])(require\s*\(|__dirname|__filename|typeof require)/;

function awaitsAtTopLevel({ program, top }: Scopes): boolean {
  let loops = false;
  const search = (node: Node): void => {
    loops ||= node.type === 'ForOfStatement' && node.await;
    if (/Statement$|^(Program|SwitchCase|CatchClause)$/.test(node.type)) eachChild(node, search);
  };
  search(program);
  return loops || top.owner.awaitAt !== undefined;
}

/** A variable of CommonJS that an ES module uses while it loads, without first testing for it. */
function commonJsVariableIn(tree: Scopes): string | undefined {
  const runsAtLoad = (node: Node): boolean => momentOf(node, tree).timing === 'eager';
  const unguarded = ['require', '__dirname', '__filename'].find((name) => {
    const uses = (tree.free.get(name) ?? []).map(({ node }) => node);
    return !uses.some(({ parent }) => isUnary(parent, 'typeof')) && uses.some(runsAtLoad);
  });
  // esbuild leaves `__require("fs")` in a bundle, which throws unless the file has declared a `require`.
  const shimCalls = tree.free.has('require') ? (tree.top.bindings?.get('__require')?.references ?? []) : [];
  const callsShim = shimCalls.some(
    ({ node }) => stringValue(callOf(node)?.arguments[0]) !== undefined && !momentOf(node, tree).inTry,
  );
  return unguarded ?? (callsShim ? 'require' : undefined);
}

export class ImportGraphs {
  private readonly names: ExportNames;
  private readonly graphs = new Map<string, string[]>();
  private readonly failures = new Map<string, LoadFailure | undefined>();
  private readonly awaiting = new Map<string, boolean>();

  constructor(names: ExportNames) {
    this.names = names;
  }

  failureOf(entry: string): LoadFailure | undefined {
    for (const file of this.modulesBelow(entry)) {
      const failure = getOrCreate(this.failures, file, () => this.failureIn(file));
      if (failure) return failure;
    }
    return undefined;
  }

  /** Whether a top-level await in it, or in what it imports, makes `require` of any importer throw. */
  isAsync(entry: string): boolean {
    return this.modulesBelow(entry).some((file) =>
      getOrCreate(this.awaiting, file, () => {
        const tree = this.treeIf(file, /\bawait\b/);
        return tree !== undefined && awaitsAtTopLevel(tree);
      }),
    );
  }

  /** The ES modules that an import of the entry loads. */
  private modulesBelow(entry: string): string[] {
    return getOrCreate(this.graphs, entry, () => {
      const found = new Set(this.names.isModule(entry) ? [entry] : []);
      for (const file of found)
        for (const next of this.names.of(file).imports) if (this.names.isModule(next)) found.add(next);
      return [...found];
    });
  }

  /** A graph may have thousands of files, whose trees are not kept. */
  private treeIf(file: string, pattern: RegExp): Scopes | undefined {
    const text = this.names.sources.text(file);
    return pattern.test(text) ? parseScopes(file, text) : undefined;
  }

  private failureIn(file: string): LoadFailure | undefined {
    if (!this.names.isDeclaredModule(file)) return { kind: 'unmarked', file, subject: '' };
    for (const { specifier, names } of this.names.of(file).requests) {
      const failure = this.failureOfImport(file, specifier, names);
      if (failure) return failure;
    }
    const tree = this.treeIf(file, MAYBE_COMMONJS_VARIABLE);
    const subject = tree && commonJsVariableIn(tree);
    return subject === undefined ? undefined : { kind: 'commonjs-variable', file, subject };
  }

  private failureOfImport(
    file: string,
    specifier: string,
    names: readonly string[],
  ): LoadFailure | undefined {
    const target = this.names.sources.project.resolver.resolve(specifier, file, 'import');
    if (target.kind === 'core' || specifier.startsWith('data:')) return undefined;
    if (target.kind === 'missing' || !this.isSpelledOut(file, specifier, target))
      return { kind: 'not-found', file, subject: specifier };
    const isJson = target.path.endsWith('.json');
    if (isJson ? !this.hasAttributes(file, specifier) : !/^(\.[cm]?js)?$/.test(extname(target.path)))
      return { kind: 'not-importable', file, subject: specifier };
    if (this.names.isModule(target.path)) return undefined;
    const subject = names.find((name) => name !== 'default' && !this.names.namesOf(target.path).has(name));
    return subject === undefined ? undefined : { kind: 'no-such-export', file, subject };
  }

  /** An import adds no extension and no `index.js`, unless the package's own package.json maps the path. */
  private isSpelledOut(file: string, specifier: string, { spelled }: FileResolution): boolean {
    if (isRelative(specifier)) return spelledPath(file, urlToPath(specifier)) === spelled;
    const name = packageNameOf(specifier);
    if (specifier === name || specifier.startsWith('#') || spelled.endsWith(specifier.replaceAll('/', sep)))
      return true;
    const { packages } = this.names.sources.project;
    return (packages.installed(name, dirname(file)) ?? packages.ownerOf(file)).manifest.exports !== undefined;
  }

  /** `assert { type: 'json' }` does not count: Node 22 cannot parse it. */
  private hasAttributes(file: string, specifier: string): boolean {
    const { sources } = this.names;
    return (sources.tree(file)?.moduleNodes ?? []).some(
      (node) =>
        'source' in node &&
        node.source &&
        stringValue(node.source) === specifier &&
        /^\s*with\b/.test(sources.text(file).slice(node.source.end, node.end)),
    );
  }
}
