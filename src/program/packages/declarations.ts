// What the types of a module say: which of its names exist only as types, and whether it declares a default.
import { dirname } from 'node:path';
import { nameOf, type Node, stringValue } from '../../analyze/syntax/ast.js';
import { getOrCreate } from '../../base/collections.js';
import { isRelative, isTypeScript, packageNameOf } from '../../base/paths.js';
import type { Sources } from './sources.js';

const TYPE_DECLARATION = /^TS(Interface|TypeAlias)Declaration$/;
const MAY_PASS_ON = /\bexport\s*(type\s*)?[*{=]/;

/** `@types/scope__name/deep` of `@scope/name/deep` */
export const typesSpecifierOf = (specifier: string): string => {
  const name = packageNameOf(specifier);
  return `@types/${name.replace(/^@(.*)\//, '$1__')}${specifier.slice(name.length)}`;
};

function declarationsOf(statements: readonly Node[], name: string): Node[] {
  return statements
    .map((node) => (node.type === 'ExportNamedDeclaration' ? (node.declaration ?? node) : node))
    .filter((node) =>
      node.type === 'VariableDeclaration'
        ? node.declarations.some(({ id }) => nameOf(id) === name)
        : 'id' in node && nameOf(node.id) === name,
    );
}

/** The body of the namespace that `export =` names. */
function exportedNamespace(statements: readonly Node[]): Node[] {
  const name = nameOf(statements.find((node) => node.type === 'TSExportAssignment')?.expression);
  return declarationsOf(statements, name ?? '').flatMap((node): Node[] => {
    const block = node.type === 'TSModuleDeclaration' ? (node.body as Node | undefined) : undefined;
    return block?.type === 'TSModuleBlock' ? block.body : [];
  });
}

export class Declarations {
  private readonly sources: Sources;
  private readonly answers = new Map<string, boolean>();

  constructor(sources: Sources) {
    this.sources = sources;
  }

  /** The TypeScript file that describes what an ES module imports. */
  fileOf(specifier: string, from: string): string | undefined {
    const { resolver } = this.sources.project;
    if (!isRelative(specifier)) {
      const declared =
        resolver.resolveAs('types', specifier, from) ??
        resolver.resolveAs('types', typesSpecifierOf(specifier), from);
      if (declared) return declared;
    }
    const source = this.sources.resolve(specifier, from, 'require');
    return source !== undefined && isTypeScript(source) ? source : undefined;
  }

  /** Whether the export is shown to be an interface or a type alias, and nothing else. */
  isOnlyType(file: string, name: string): boolean {
    const key = `${file}\0${name}`;
    // Files may pass names on in a circle.
    if (!this.answers.has(key)) this.answers.set(key, false).set(key, this.findType(file, name));
    return this.answers.get(key) === true;
  }

  /** Whether it says `export default`, in a file that TypeScript takes for CommonJS: an ES module then sees that as `x.default`. */
  hasInnerDefault(file: string): boolean {
    const type = this.sources.project.packages.scopeOf(dirname(file))?.manifest.type;
    if (file.endsWith('.mts') || (type === 'module' && !file.endsWith('.cts'))) return false;
    return getOrCreate(this.answers, file, () => {
      const body = /\bdefault\b/.test(this.sources.text(file))
        ? (this.sources.tree(file)?.program.body ?? [])
        : [];
      const exportsDefault = (node: Node): boolean =>
        node.type === 'ExportDefaultDeclaration' ||
        (node.type === 'ExportNamedDeclaration' &&
          node.specifiers.some(({ exported }) => nameOf(exported) === 'default'));
      return body.some(exportsDefault);
    });
  }

  private findType(file: string, name: string): boolean {
    const text = this.sources.text(file);
    const mayBeType =
      text.includes(`interface ${name}`) || text.includes(`type ${name}`) || MAY_PASS_ON.test(text);
    const body = (mayBeType && this.sources.tree(file)?.program.body) || [];
    for (const node of body) {
      if (node.type !== 'ExportNamedDeclaration') continue;
      const specifier = node.specifiers.find(({ exported }) => nameOf(exported) === name);
      const local = specifier?.type === 'ExportSpecifier' ? nameOf(specifier.local) : undefined;
      if (local !== undefined)
        return node.source ? this.isTypeIn(node.source, file, local) : this.isLocalType(body, file, local);
    }
    const own = declarationsOf([...body, ...exportedNamespace(body)], name);
    if (own.length > 0) return own.every(({ type }) => TYPE_DECLARATION.test(type));
    return body.some(
      (node) => node.type === 'ExportAllDeclaration' && this.isTypeIn(node.source, file, name),
    );
  }

  private isLocalType(body: readonly Node[], file: string, local: string): boolean {
    const own = declarationsOf(body, local);
    if (own.length > 0) return own.every(({ type }) => TYPE_DECLARATION.test(type));
    return body.some(
      (node) =>
        node.type === 'ImportDeclaration' &&
        node.specifiers.some(
          (one) =>
            one.type === 'ImportSpecifier' &&
            one.local.name === local &&
            this.isTypeIn(node.source, file, nameOf(one.imported) ?? ''),
        ),
    );
  }

  private isTypeIn(source: Node, from: string, name: string): boolean {
    const file = this.fileOf(stringValue(source) ?? '', from);
    return file !== undefined && this.isOnlyType(file, name);
  }
}
