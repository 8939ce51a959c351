// Rules that did not look at a require or at `module.exports`, and object to the same thing as an import or an export.
import { basename } from 'node:path';
import { bindingOf, ownerOf } from '../../../analyze/scope/scope.js';
import { callOf, memberKey, memberOn, nameOf, type Node, stringValue } from '../../../analyze/syntax/ast.js';
import { getOrCreate } from '../../../base/collections.js';
import { components } from '../../../base/components.js';
import { isDeclarationFile, isRelative, spelledPath } from '../../../base/paths.js';
import { tableOf } from '../snapshot.js';
import type { Specifier, Written } from '../written.js';
import { extensionModes } from './demands.js';
import type { Effective, Rule } from './effective.js';
import { importsOutOfOrder } from './import-order.js';

/** The converted files, and how they import each other. */
export class Imports {
  private cycles?: Map<Written, number>;
  private readonly names = new Map<Written, Set<string>>();
  private readonly byPath: ReadonlyMap<string, Written>;

  constructor(files: readonly Written[], finalPath: (path: string) => string) {
    this.byPath = new Map(files.map((file) => [finalPath(file.module.path), file]));
  }

  targetOf({ module }: Written, { value }: Specifier): Written | undefined {
    return isRelative(value) ? this.byPath.get(spelledPath(module.path, value)) : undefined;
  }

  closesCycle(file: Written, specifier: Specifier): boolean {
    this.cycles ??= new Map(
      components(this.byPath.values(), (from) =>
        from.imports.flatMap((each) => this.targetOf(from, each) ?? []),
      ).flatMap((members, index) => members.map((member) => [member, index])),
    );
    const target = this.targetOf(file, specifier);
    return target !== undefined && this.cycles.get(target) === this.cycles.get(file);
  }

  namesOf(file: Written): Set<string> {
    return getOrCreate(this.names, file, () => new Set(exportsOf(file).map(({ name }) => name)));
  }
}

interface Export {
  name: string;
  /** Where a linter reports it. */
  node: Node;
  local?: Node;
}

function exportsOf({ scopes }: Written): Export[] {
  return scopes.program.body.flatMap((node): Export[] => {
    if (node.type === 'ExportDefaultDeclaration') return [{ name: 'default', node, local: node.declaration }];
    if (node.type === 'ExportAllDeclaration') return [{ name: '*', node }];
    if (node.type !== 'ExportNamedDeclaration') return [];
    const { declaration, specifiers, source } = node;
    if (declaration?.type === 'VariableDeclaration')
      return declaration.declarations.map(({ id }) => ({ name: nameOf(id) ?? '*', node, local: id }));
    if (declaration) return [{ name: ('id' in declaration && nameOf(declaration.id)) || '*', node }];
    return specifiers.map((specifier) => ({
      name: nameOf(specifier.exported) ?? '*',
      node: specifier,
      local: specifier.type === 'ExportSpecifier' && !source ? specifier.local : undefined,
    }));
  });
}

/** Each default import of a converted file, with the names that the file exports. */
function defaultImports(file: Written, imports: Imports): { local: Node; names: Set<string> }[] {
  return file.imports.flatMap((specifier) => {
    const target = imports.targetOf(file, specifier);
    const [first] = specifier.node.type === 'ImportDeclaration' ? specifier.node.specifiers : [];
    return target && first?.type === 'ImportDefaultSpecifier'
      ? { local: first.local, names: imports.namesOf(target) }
      : [];
  });
}

/** The loops around each `await import()`, which was a require, or a `forEach` with one. */
function loopsThatImport({ scopes }: Written): { waits: Node; loop: Node }[] {
  return scopes.moduleNodes.flatMap(({ parent: waits }) => {
    if (waits.type !== 'AwaitExpression') return [];
    const { node: owner } = ownerOf(waits, scopes);
    let loop: Node = waits;
    while (loop !== owner && !/^(For|While|DoWhile)/.test(loop.type)) loop = loop.parent;
    return loop === owner ? [] : { waits, loop };
  });
}

const isNew = ({ module }: Written, name: string): boolean => module.facts?.names.globals.has(name) !== true;

/** By rule, the nodes that it would report. */
const OBJECTIONS: Record<string, (file: Written, imports: Imports, rule: Rule) => Node[]> = {
  'import/no-cycle': (file, imports) =>
    file.imports.filter((each) => imports.closesCycle(file, each)).map(({ node }) => node),

  'import/first'({
    scopes: {
      program: { body },
    },
  }) {
    const isImport = (node: Node): boolean =>
      node.type === 'ImportDeclaration' || (node.type === 'TSImportEqualsDeclaration' && !node.isExport);
    const firstOther = body.findIndex((node) => !isImport(node));
    return firstOther < 0 ? [] : body.slice(firstOther).filter(isImport);
  },

  'import/order': (file, _, { options }) => importsOutOfOrder(file, tableOf(options[0])),

  'import/no-mutable-exports': (file) =>
    exportsOf(file).flatMap(({ local }) => {
      const binding = local && bindingOf(local);
      return binding?.kind === 'let' || binding?.kind === 'var'
        ? (binding.declarations[0]?.parent.parent ?? [])
        : [];
    }),

  'import/prefer-default-export'(file) {
    const [only, other] = exportsOf(file);
    return only && !other && only.name !== 'default' && only.name !== '*' ? [only.node] : [];
  },

  'import/no-named-as-default': (file, imports) =>
    defaultImports(file, imports).flatMap(({ local, names }) =>
      names.has(nameOf(local) ?? '') ? local : [],
    ),

  'import/no-named-as-default-member': (file, imports) =>
    defaultImports(file, imports).flatMap(({ local, names }) =>
      (bindingOf(local)?.references ?? []).flatMap(({ node }): Node[] => {
        const member = memberOn(node);
        if (member) return names.has(memberKey(member) ?? '') ? [member] : [];
        const pattern = node.parent.type === 'VariableDeclarator' ? node.parent.id : undefined;
        const properties = pattern?.type === 'ObjectPattern' ? pattern.properties : [];
        return properties.filter((property) => 'key' in property && names.has(nameOf(property.key) ?? ''));
      }),
    ),

  // A require that stays names its file as it did, and the rule now asks for extensions.
  'import/extensions'({ scopes }, _, rule) {
    const { mode, byExtension } = extensionModes(rule);
    const calls =
      scopes.top.bindings?.get('require')?.references.flatMap(({ node }) => callOf(node) ?? []) ?? [];
    const lacksExtension = (specifier = ''): boolean =>
      isRelative(specifier) && !/\.([cm]?js|json|node)$/.test(basename(specifier));
    return (byExtension.js ?? mode) === 'never'
      ? []
      : calls.filter((call) => lacksExtension(stringValue(call.arguments[0])));
  },

  'no-underscore-dangle': (file, _, { options }) =>
    ['__dirname', '__filename']
      .filter((name) => !isNew(file, name) && !JSON.stringify(options).includes(name))
      .flatMap((name) => file.scopes.top.bindings?.get(name)?.declarations ?? []),

  // A member such as `parse.ParseError` is declared as a constant now, under the name that it must keep.
  '@typescript-eslint/naming-convention': (file) =>
    exportsOf(file).flatMap(({ name, node, local }) => {
      const isConstant = node.type === 'ExportNamedDeclaration' && local !== undefined;
      return isConstant && /^[A-Z]/.test(name) && isDeclarationFile(file.module.path) ? node : [];
    }),

  'no-await-in-loop': (file) => loopsThatImport(file).map(({ waits }) => waits),

  'no-restricted-syntax': (file, _, { options }) =>
    loopsThatImport(file).flatMap(({ loop }) =>
      JSON.stringify(options).includes(`"${loop.type}"`) ? loop : [],
    ),

  'n/prefer-global/process': (file, _, { options }) =>
    options[0] === 'never' && isNew(file, 'process')
      ? (file.scopes.free.get('process') ?? []).map(({ node }) => node)
      : [],
};

export function objectionsTo(
  file: Written,
  effective: Effective,
  imports: Imports,
): { rule: string; node: Node }[] {
  return Object.entries(OBJECTIONS).flatMap(([name, find]) => {
    const rule = effective.rule(name);
    return rule ? find(file, imports, rule).map((node) => ({ rule: rule.name, node })) : [];
  });
}
