// Compares the value that `require` gives of a dual package with what its import build exports.
import type { Node } from '../../analyze/syntax/ast.js';
import { Build } from './build.js';
import type { ExportNames } from './export-names.js';
import type { Value } from './values.js';

/** Members that no program reads for their own sake. */
const BOOKKEEPING = new Set(['__esModule', 'prototype', 'default']);

/** `Parser` of `Parser$1`, `_Parser` or `Parser2`, as bundlers rename it. */
const plainName = (node: Node): string | undefined =>
  'id' in node && node.id?.type === 'Identifier' ? node.id.name.replace(/^_+|\$?\d+$/g, '') : undefined;

function parameterCount(node: Node): number {
  if ('params' in node) return node.params.length;
  const members = node.type === 'ClassDeclaration' || node.type === 'ClassExpression' ? node.body.body : [];
  const constructor = members.find(
    (member) => member.type === 'ClassMethod' && member.kind === 'constructor',
  );
  return constructor ? parameterCount(constructor) : 0;
}

/** Whether two functions, or two instances, come from one source. A minifier changes the name, and a compiler may change the parameters. */
function areTwins(a: Value, b: Value): boolean {
  const [first, second] = a.instanceOf
    ? [a.instanceOf.value.node, b.instanceOf?.value.node]
    : [a.node, b.node];
  if (!first || !second) return false;
  const name = plainName(first);
  return (
    (name !== undefined && name === plainName(second)) || parameterCount(first) === parameterCount(second)
  );
}

export class DualBuilds {
  /** What the import build exports. */
  readonly names: ReadonlySet<string>;
  private readonly exportNames: ExportNames;
  private readonly requirePath: string;
  private readonly importPath: string;
  private requireSide?: Value;
  private importSide?: { value: Value; wrapsRequired: boolean };

  constructor(exportNames: ExportNames, requirePath: string, importPath: string) {
    this.exportNames = exportNames;
    this.requirePath = requirePath;
    this.importPath = importPath;
    this.names = exportNames.namesOf(importPath);
  }

  /** Whether the required value has `__esModule`. A file may set that and then replace its exports. */
  get isCompiled(): boolean {
    if (!this.exportNames.isCompiled(this.requirePath) && !this.required.has('__esModule')) return false;
    return this.required.kind !== 'function' || this.required.members.has('__esModule');
  }

  /** Whether the default export can take the place of the required value. */
  get defaultIsWhole(): boolean {
    if (!this.names.has('default')) return false;
    const { required } = this;
    const { value, wrapsRequired } = this.importDefault;
    if (wrapsRequired || areTwins(required, value)) return true;
    // Two objects may hold the same members, unless the required one has a default of its own for the other to be.
    return required.kind !== 'function' && value.kind !== 'function' && !this.requiredHas('default');
  }

  /** Whether the default export gives this member of the required value. */
  defaultHas(key: string): boolean {
    const { required } = this;
    const { value, wrapsRequired } = this.importDefault;
    if (wrapsRequired || value.has(key)) return true;
    // Twins hide the same members from us.
    return areTwins(required, value) && !this.requiredHas(key) && (value.isOpen || !required.isOpen);
  }

  /**
   * The export that holds this member of the required value.
   *
   *     Socket.Server = Socket.SocketServer = Server;  and  export { SocketServer };  →  `Server` is `SocketServer`
   */
  exportFor(key: string): string | undefined {
    if (this.names.has(key) && (key !== 'default' || this.requiredHas(key))) return key;
    const { required } = this;
    const member = required.members.get(key)?.value;
    if (!member || member.kind === 'primitive') return undefined;
    if (member === required) return this.defaultIsWhole ? 'default' : undefined;
    return required.ownKeys.find((other) => this.names.has(other) && required.read(other).value === member);
  }

  /** Whether code that we cannot see would find the same in the default export, or in the namespace, as in the required value. */
  isEquivalent(whole: 'default' | 'namespace'): boolean {
    return this.hasSameType(whole) && this.firstLacking(whole) === undefined;
  }

  /** A member of the required value that the default export, or the namespace, does not have. */
  firstLacking(whole: 'default' | 'namespace'): string | undefined {
    const lexed = this.required.kind === 'function' ? [] : this.exportNames.namesOf(this.requirePath);
    return [...this.required.ownKeys, ...lexed].find(
      (key) =>
        !BOOKKEEPING.has(key) &&
        !this.isOwnAlias(key) &&
        !(whole === 'default' ? this.defaultHas(key) : this.names.has(key)),
    );
  }

  /** `Decimal.Decimal = Decimal` is there for those who destructure a require, not for those who are handed the class. */
  private isOwnAlias(key: string): boolean {
    const member = this.required.members.get(key);
    return member?.isKnown === true && member.value === this.required;
  }

  private hasSameType(whole: 'default' | 'namespace'): boolean {
    const { required } = this;
    const isPlain = required.kind === 'object' && !required.instanceOf;
    if (whole === 'namespace')
      return this.isCompiled ? required.kind !== 'function' : isPlain && !required.isOpen;
    const { value, wrapsRequired } = this.importDefault;
    if (wrapsRequired) return true;
    return areTwins(required, value) ? value.isOpen || !required.isOpen : isPlain && value.kind === 'object';
  }

  requiredHas(key: string): boolean {
    const { required, exportNames, requirePath } = this;
    if (required.members.has(key)) return true;
    const hidesMembers = required.kind === 'unknown' || (required.kind === 'object' && required.isOpen);
    // To Node's lexer, every CommonJS file has a default.
    return hidesMembers && (key === 'default' ? this.isCompiled : exportNames.namesOf(requirePath).has(key));
  }

  private get required(): Value {
    return (this.requireSide ??= new Build(this.exportNames).required(this.requirePath));
  }

  /** The builds are read apart, since one may add members to a value that both share. */
  private get importDefault(): { value: Value; wrapsRequired: boolean } {
    if (!this.importSide) {
      const build = new Build(this.exportNames);
      const value = build.imported(this.importPath, 'default');
      const wrapsRequired = build.hasRead(this.requirePath) && build.required(this.requirePath) === value;
      this.importSide = { value, wrapsRequired };
    }
    return this.importSide;
  }
}
