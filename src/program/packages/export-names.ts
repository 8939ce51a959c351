// What a file offers to `import`, as Node would find without running it.
import { dirname } from 'node:path';
import { getOrCreate, reachable } from '../../base/collections.js';
import { withoutBom } from '../../base/encoding.js';
import { commonJsLexer } from '../../base/libraries.js';
import { lineEnd } from '../../base/lines.js';
import { nestsWithin } from '../../base/nesting.js';
import { MAX_OXC_NESTING_HERE } from '../../base/oxc.js';
import { readText } from '../../project/disk.js';
import type { Project } from '../../project/index.js';
import { readRecord } from '../../project/module-record.js';
import type { Loader } from '../../project/resolver.js';

/** `import` or `export` where a statement may begin, or `import.meta`. */
const MAYBE_MODULE_SYNTAX =
  /(?:im|ex)port\b(?:(?<=(?:^|[;{})/])\s*\w{6})(?!\s*[(:])|\s*[./](?<=import\s*.))/m;

const COMPILED_MARK = '__esModule';

/** The names that Node's lexer finds in CommonJS. None if the text is no CommonJS. */
function lexCommonJs(text: string): { exports: string[]; reexports: string[] } | undefined {
  const { parse } = commonJsLexer();
  try {
    const { exports, reexports } = parse(withoutBom(text));
    // For `{ get a() {} }` the lexer finds a name `get`, which newer versions of Node do not.
    return {
      exports: /[^\w$]get\s*[:,}(=]|\.get\b|['"]get['"]/.test(text)
        ? exports
        : exports.filter((name) => name !== 'get'),
      reexports,
    };
  } catch {
    return undefined;
  }
}

/** The keys that are assigned twice, or in indented code, and so may change after an import has copied them. */
function unsettledKeys(text: string): Set<string> {
  const [assigned, unsettled] = [new Set<string>(), new Set<string>()];
  for (const { 1: key = '', index } of text.matchAll(
    /exports\.([\w$]+)\s*(?:\+\+|[-+|]*=(?!=|(?: exports\.[\w$]+ =)* void 0))/g,
  )) {
    const isNested = /([\r\n][ \t]+|[{)] )(module\.)?$/.test(text.slice(Math.max(0, index - 40), index));
    (isNested || assigned.has(key) ? unsettled : assigned).add(key);
  }
  return unsettled;
}

export interface FileExports {
  isModule: boolean;
  /** It nests too deeply to be parsed, so what it offers is unknown. */
  tooDeep?: boolean;
  /** What the file itself offers to `import`. */
  names: string[];
  /** The files whose names it offers too. */
  forwards: string[];
  /** The files that an ES module imports. */
  imports: string[];
}

/** What files offer to importers before the run. */
export class ExportNames {
  private readonly project: Project;
  private readonly textOf: (path: string) => string | undefined;
  private readonly texts = new Map<string, string>();
  private readonly exportNames = new Map<string, FileExports>();
  private readonly candidates = new Map<string, boolean>();
  private readonly unsettled = new Map<string, ReadonlySet<string>>();
  private readonly names = new Map<string, ReadonlySet<string>>();

  /** `textOf` gives the text of a file that has been read already. */
  constructor(project: Project, textOf: (path: string) => string | undefined) {
    this.project = project;
    this.textOf = textOf;
  }

  of(path: string): FileExports {
    return getOrCreate(this.exportNames, path, () => {
      const text = this.read(path);
      const declared = this.isDeclaredModule(path);
      const lexed = declared ? undefined : lexCommonJs(text);
      if (!lexed && !nestsWithin(text, MAX_OXC_NESTING_HERE))
        return {
          isModule: declared,
          tooDeep: true,
          names: declared ? [] : ['default'],
          forwards: [],
          imports: [],
        };
      const record = lexed ? undefined : readRecord(path, text);
      if (!record || !(declared || record.hasModuleSyntax)) {
        const forwards = this.find(lexed?.reexports ?? [], path, 'require');
        return { isModule: false, names: ['default', ...(lexed?.exports ?? [])], forwards, imports: [] };
      }
      const imports = this.find(
        record.imports.map(({ specifier }) => specifier),
        path,
        'import',
      );
      return {
        isModule: true,
        names: record.exports,
        forwards: this.find(record.stars, path, 'import'),
        imports,
      };
    });
  }

  isDeclaredModule(path: string): boolean {
    return (
      path.endsWith('.mjs') ||
      (path.endsWith('.js') && this.project.packages.scopeOf(dirname(path))?.manifest.type === 'module')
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
    const text = this.read(path);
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

  mayChange(path: string, key: string): boolean {
    return [...reachable([path], (at) => this.of(at).forwards)].some((at) =>
      getOrCreate(this.unsettled, at, () => unsettledKeys(this.read(at))).has(key),
    );
  }

  private mayBeModule(path: string): boolean {
    return getOrCreate(
      this.candidates,
      path,
      () => this.isDeclaredModule(path) || MAYBE_MODULE_SYNTAX.test(this.read(path)),
    );
  }

  private read(path: string): string {
    return /\.(json|node)$/.test(path)
      ? ''
      : getOrCreate(this.texts, path, () => this.textOf(path) ?? readText(path) ?? '');
  }

  private find(specifiers: readonly string[], from: string, loader: Loader): string[] {
    return specifiers.flatMap((specifier) => {
      const resolution = this.project.resolver.resolve(specifier, from, loader);
      return resolution.kind === 'file' ? resolution.path : [];
    });
  }
}
