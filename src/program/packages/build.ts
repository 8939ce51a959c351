// One build of a package, as a program would find it that loads nothing else. Each file is read when a value of it is needed.
import { type Binding, bindingOf, type Scopes } from '../../analyze/scope/scope.js';
import { nameOf, type Node, topStatement } from '../../analyze/syntax/ast.js';
import { getOrCreate } from '../../base/collections.js';
import { isRelative } from '../../base/paths.js';
import type { Loader } from '../../project/resolver.js';
import type { ExportNames } from './export-names.js';
import { Frame, type Surroundings } from './frame.js';
import { keyOf, Lazy, primitive, unknown, Value } from './values.js';

const MAX_FILES = 60;
const MAX_CALLS = 3000;
const MAX_DEPTH = 12;
/** What a universal wrapper tests for, and Node does not have. */
const ABSENT = new Set(['undefined', 'define', 'window', 'self', 'document']);
const WRAPPER_VARIABLES = ['module', 'exports', 'require'];

export class Build {
  private readonly names: ExportNames;
  /** The `module` object of each CommonJS file, and the namespace of each ES module. */
  private readonly loaded = new Map<string, Value>();
  private calls = 0;
  private depth = 0;

  constructor(names: ExportNames) {
    this.names = names;
  }

  hasRead(path: string): boolean {
    return this.loaded.has(path);
  }

  /** What `require` gives. */
  required(path: string): Value {
    return this.names.isModule(path) ? this.load(path) : this.load(path).read('exports').value;
  }

  /** What an import of that name gives. */
  imported(path: string, name: string): Value {
    if (this.names.isModule(path)) return this.load(path).read(name).value;
    return name === 'default' ? this.required(path) : this.required(path).read(name).value;
  }

  private load(path: string): Value {
    const known = this.loaded.get(path);
    if (known) return known;
    const tree =
      this.loaded.size < MAX_FILES && !/\.(json|node)$/.test(path) && this.names.sources.tree(path);
    const module = new Value(tree ? 'object' : 'unknown');
    this.loaded.set(path, module);
    if (!tree) return module;
    if (this.names.isModule(path)) this.readModule(path, tree, module);
    else this.readCommonJs(path, tree, module);
    return module;
  }

  private readCommonJs(path: string, { program }: Scopes, module: Value): void {
    const exports = new Lazy(new Value('object'));
    const require = new Value('function');
    require.call = (_, [specifier = unknown()]) =>
      this.follow(keyOf(specifier), path, 'require', (target) => this.required(target)).value;
    module.members.set('exports', exports);
    const globals = new Value('object');
    globals.members.set('module', new Lazy(module)).set('exports', exports).set('require', new Lazy(require));
    new Frame(program, exports, this.surroundings(path, globals)).execute(program);
  }

  private readModule(path: string, { program, top }: Scopes, namespace: Value): void {
    const globals = new Value('object');
    for (const name of WRAPPER_VARIABLES) globals.members.set(name, primitive());
    const frame = new Frame(program, primitive(), this.surroundings(path, globals));
    for (const binding of top.bindings?.values() ?? []) {
      if (isExported(binding))
        namespace.members.set(binding.name, new Lazy(() => frame.variable(binding).value));
    }
    for (const statement of program.body) {
      if (statement.type === 'ExportDefaultDeclaration') {
        const hoisted = statement.declaration.type === 'FunctionDeclaration' && statement.declaration.id;
        namespace.members.set('default', frame.evaluate(hoisted || statement.declaration));
      } else this.link(path, statement, frame, namespace);
      frame.execute(statement);
    }
  }

  /** Takes in `import './setup.js'`, and the names of `export { … }` and `export *`. */
  private link(path: string, statement: Node, frame: Frame, { members }: Value): void {
    if (statement.type === 'ImportDeclaration' && statement.specifiers.length === 0) {
      if (isRelative(statement.source.value)) void this.importFrom(statement.source.value, path, '*').value;
    } else if (statement.type === 'ExportAllDeclaration') {
      const { value: specifier } = statement.source;
      const target = this.names.sources.resolve(specifier, path, 'import');
      for (const name of target ? this.names.namesOf(target) : [])
        if (name !== 'default' && !members.has(name))
          members.set(name, this.importFrom(specifier, path, name));
    } else if (statement.type === 'ExportNamedDeclaration') {
      for (const specifier of statement.specifiers) {
        const local = 'local' in specifier ? specifier.local : undefined;
        const value = statement.source
          ? this.importFrom(statement.source.value, path, nameOf(local) ?? '*')
          : new Lazy(() => frame.evaluate(local).value);
        members.set(nameOf(specifier.exported) ?? '', value);
      }
    }
  }

  private importFrom(specifier: string, from: string, name: string): Lazy {
    return this.follow(specifier, from, 'import', (target) =>
      name === '*' ? this.required(target) : this.imported(target, name),
    );
  }

  private follow(specifier: string, from: string, loader: Loader, take: (target: string) => Value): Lazy {
    return new Lazy(() => {
      const target = this.names.sources.resolve(specifier, from, loader);
      return target ? take(target) : new Value('unknown');
    });
  }

  private surroundings(path: string, globals: Value): Surroundings {
    globals.members.set('globalThis', new Lazy(globals));
    return {
      global: (name) =>
        getOrCreate(globals.members, name, () =>
          ABSENT.has(name) ? primitive() : new Lazy(new Value('unknown', { globalName: name })),
        ),
      imported: ({ declarations: [id] }) => {
        const declaration = id && topStatement(id);
        return id && declaration?.type === 'ImportDeclaration'
          ? this.importFrom(declaration.source.value, path, importedName(id.parent))
          : unknown();
      },
      enter: (read) => {
        if (this.calls++ > MAX_CALLS || this.depth > MAX_DEPTH) return new Value('unknown');
        this.depth++;
        const result = read();
        this.depth--;
        return result;
      },
    };
  }
}

function importedName(specifier: Node): string {
  if (specifier.type === 'ImportSpecifier') return nameOf(specifier.imported) ?? '';
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*';
}

/** Declared by `export const`, `export function` or `export class`. */
const isExported = ({ declarations }: Binding): boolean =>
  declarations.some((id) => bindingOf(id) && topStatement(id).type === 'ExportNamedDeclaration');
