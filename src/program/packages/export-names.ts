// The names that `import` finds in a file, as Node does without running it.
import { dirname } from 'node:path';
import { getOrCreate, reachable } from '../../base/collections.js';
import { withoutBom } from '../../base/encoding.js';
import { commonJsLexer } from '../../base/libraries.js';
import { lineEnd } from '../../base/lines.js';
import { nestsWithin } from '../../base/nesting.js';
import { MAX_OXC_NESTING_HERE } from '../../base/oxc.js';
import type { Project } from '../../project/index.js';
import { type ModuleRecord, readRecord } from '../../project/module-record.js';
import type { Loader } from '../../project/resolver.js';
import { definesKey, maybeUnsettledKeys, unsettledKeys } from './export-writes.js';
import { Sources } from './sources.js';

/** `import` or `export` where a statement may begin, or `import.meta`. A hit is confirmed by parsing. */
const MAYBE_MODULE_SYNTAX =
  /(?:im|ex)port\b(?:(?<=(?:^|[;{})/])\s*\w{6})(?!\s*[(:])|\s*[./](?<=import\s*.))/m;

const COMPILED_MARK = '__esModule';

interface Lexed {
  exports: string[];
  reexports: string[];
}

/** The names that Node's lexer finds in CommonJS. None if the text is no CommonJS. */
function lexCommonJs(text: string): Lexed | undefined {
  try {
    return commonJsLexer().parse(withoutBom(text));
  } catch {
    return undefined;
  }
}

export interface FileExports {
  isModule: boolean;
  /** It nests too deeply to be parsed, so its exports are unknown. */
  tooDeep?: boolean;
  /** The names that the file itself exports. */
  names: string[];
  /** The files whose names it passes on. */
  forwards: string[];
  /** The files that an ES module imports. */
  imports: string[];
  /** Its imports as they are written. */
  requests: ModuleRecord['imports'];
}

/** What files export before the run. */
export class ExportNames {
  readonly sources: Sources;
  private readonly exportNames = new Map<string, FileExports>();
  private readonly candidates = new Map<string, boolean>();
  private readonly suspects = new Map<string, ReadonlySet<string>>();
  private readonly unsettled = new Map<string, ReadonlySet<string>>();
  private readonly names = new Map<string, ReadonlySet<string>>();

  /** `textOf` gives the text of a file that has been read already. */
  constructor(project: Project, textOf: (path: string) => string | undefined) {
    this.sources = new Sources(project, textOf);
  }

  of(path: string): FileExports {
    return getOrCreate(this.exportNames, path, () => {
      const text = this.sources.text(path);
      const declared = this.isDeclaredModule(path);
      const lexed = declared ? undefined : lexCommonJs(text);
      if (lexed) return this.ofCommonJs(path, lexed);
      if (!nestsWithin(text, MAX_OXC_NESTING_HERE))
        return {
          isModule: declared,
          tooDeep: true,
          names: declared ? [] : ['default'],
          forwards: [],
          imports: [],
          requests: [],
        };
      const { hasModuleSyntax, exports, stars, imports } = readRecord(path, text);
      if (!declared && !hasModuleSyntax) return this.ofCommonJs(path, { exports: [], reexports: [] });
      const specifiers = imports.map(({ specifier }) => specifier);
      return {
        isModule: true,
        names: exports,
        forwards: this.find(stars, path, 'import'),
        imports: this.find(specifiers, path, 'import'),
        requests: imports,
      };
    });
  }

  private ofCommonJs(path: string, { exports, reexports }: Lexed): FileExports {
    const names = ['default', ...exports.filter((name) => name !== 'get' || this.exportsGet(path))];
    return {
      isModule: false,
      names,
      forwards: this.find(reexports, path, 'require'),
      imports: [],
      requests: [],
    };
  }

  /** For `module.exports = { get a() {} }` the lexer finds a name `get`, which newer versions of Node do not. */
  private exportsGet(path: string): boolean {
    if (!/\bget\s+[\w$'"[]+['"\]]*\s*\(/.test(this.sources.text(path))) return true;
    const tree = this.sources.tree(path);
    return tree !== undefined && definesKey(tree, 'get');
  }

  isDeclaredModule(path: string): boolean {
    return (
      path.endsWith('.mjs') ||
      (path.endsWith('.js') &&
        this.sources.project.packages.scopeOf(dirname(path))?.manifest.type === 'module')
    );
  }

  /** By its declaration or by its syntax. */
  isModule(path: string): boolean {
    return this.isDeclaredModule(path) || (this.mayBeModule(path) && this.of(path).isModule);
  }

  /** Whether it may be an ES module whose exports cannot be read. */
  isTooDeep(path: string): boolean {
    return this.mayBeModule(path) && this.of(path).tooDeep === true;
  }

  /** The same as asking `namesOf`, but CommonJS need not be lexed for it. */
  hasDefault(path: string): boolean {
    return !this.isModule(path) || this.of(path).names.includes('default');
  }

  /** Whether a compiler made the CommonJS file of an ES module. Most say so in their first lines, which spares lexing the rest. */
  isCompiled(path: string): boolean {
    const text = this.sources.text(path);
    const head = text.slice(0, lineEnd(text, text.indexOf(COMPILED_MARK)));
    return lexCommonJs(head)?.exports.includes(COMPILED_MARK) || this.namesOf(path).has(COMPILED_MARK);
  }

  /** Every name that an import of the file may ask for. */
  namesOf(path: string): ReadonlySet<string> {
    return getOrCreate(this.names, path, () => {
      const { isModule, names } = this.of(path);
      const sources = reachable([path], (at) =>
        this.of(at).forwards.filter((next) => isModule || !this.of(next).isModule),
      );
      return new Set([
        ...names,
        ...[...sources].flatMap((at) => this.of(at).names).filter((name) => name !== 'default'),
      ]);
    });
  }

  /** Whether CommonJS may assign to the export after an import has copied it. */
  mayChange(path: string, key: string): boolean {
    return [...reachable([path], (at) => this.of(at).forwards)].some((at) => this.isUnsettled(at, key));
  }

  private isUnsettled(path: string, key: string): boolean {
    if (!getOrCreate(this.suspects, path, () => maybeUnsettledKeys(this.sources.text(path))).has(key))
      return false;
    const tree = this.sources.tree(path);
    return !tree || getOrCreate(this.unsettled, path, () => unsettledKeys(tree)).has(key);
  }

  private mayBeModule(path: string): boolean {
    return getOrCreate(
      this.candidates,
      path,
      () => this.isDeclaredModule(path) || MAYBE_MODULE_SYNTAX.test(this.sources.text(path)),
    );
  }

  private find(specifiers: readonly string[], from: string, loader: Loader): string[] {
    return specifiers.flatMap((specifier) => this.sources.resolve(specifier, from, loader) ?? []);
  }
}
