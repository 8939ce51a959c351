// Reads: what one file takes from the require build of a package, and what its import build exports.
// Decides: the import that gives the same, or the member for which there is none.
import { importsValue } from '../../analyze/facts.js';
import { isMember, isTarget, memberKey, memberOn } from '../../analyze/syntax/ast.js';
import { groupBy } from '../../base/collections.js';
import { rangeOf } from '../../base/range.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Edge } from '../../graph/module.js';
import type { DualBuilds } from '../../program/packages/dual-builds.js';
import { treeOf } from '../../program/packages/trees.js';
import { type Access, DEFAULT_ONLY } from './access.js';
import { escapes } from './usage.js';

type Whole = 'default' | 'namespace';

/** The members that an import declaration names. Its default stands for the whole value, or for `exports.default`. */
const importedKeys = ({ request }: Edge): string[] =>
  (request.import?.names ?? []).filter(importsValue).map(({ key }) => key);

/** The variable of `const x = require('x')` at the top level, or the keys of its forms with a pattern or a member. */
function declaredBy({ request }: Edge): { variable?: string; keys?: string[] } {
  const { declarator, interop } = request.require ?? {};
  if (!declarator?.declaration.topLevel || declarator.repeated || interop || request.timing !== 'eager')
    return {};
  const [first] = declarator.names;
  return first && first.key === undefined
    ? { variable: first.local }
    : { keys: declarator.names.map(({ key = '' }) => key) };
}

export class BuildMatch {
  private readonly edge: Edge;
  private readonly builds: DualBuilds;
  /** Some file of the project may assign to the package's members. */
  private readonly isPatched: boolean;
  /** The members that one surely does, which only the default would show. */
  private readonly patched: ReadonlySet<string>;
  /** A compiler's helper stands between the file and the required value. */
  private readonly hasHelper: boolean;
  private readonly keys: string[];

  constructor(edge: Edge, builds: DualBuilds, patched: ReadonlySet<string>) {
    const { require: site, import: declaration, usage } = edge.request;
    this.edge = edge;
    this.builds = builds;
    this.isPatched = patched.size > 0;
    this.patched = patched;
    this.hasHelper = declaration !== undefined || site?.interop !== undefined;
    const keys = [...usage.reads, ...importedKeys(edge), ...(declaredBy(edge).keys ?? [])];
    this.keys = [...new Set(keys)].filter((key) => !this.hasHelper || key !== 'default');
  }

  decide(): Access | Reason {
    if (this.hasHelper && this.builds.isCompiled) return this.ofCompiled();
    const { usage, import: declaration } = this.edge.request;
    // An object is the better fit where its methods are called, and where the file says `import x from` already.
    const holdsObject = usage.whole || usage.methods.size > 0 || importedKeys(this.edge).includes('default');
    const order: Whole[] =
      holdsObject || this.isPatched ? ['default', 'namespace'] : ['namespace', 'default'];
    const whole = order.find((one) => this.servesAsWhole(one) && this.missingFrom(one).length === 0);
    if (whole) return this.accessBy(whole);
    return (declaration ? undefined : (this.respelled() ?? this.mixed())) ?? this.difference();
  }

  /** A helper hands on the exports of a compiled module as they are, so they are the names of the import build. */
  private ofCompiled(): Access | Reason {
    const { usage, import: declaration } = this.edge.request;
    // With only a default import, what is read is read on that default.
    const holdsNamespace = !declaration || declaration.namespace !== undefined;
    const keys = holdsNamespace ? [...usage.reads, ...importedKeys(this.edge)] : importedKeys(this.edge);
    const member = keys.find((key) => !this.builds.names.has(key) && this.builds.requiredHas(key));
    if (member !== undefined) return this.lacks(member);
    if (holdsNamespace && usage.writes.size > 0) return this.difference();
    const names = new Set(keys.filter((key) => this.builds.names.has(key)));
    return { whole: 'namespace', names, receiverless: false, compiled: true };
  }

  private accessBy(whole: Whole): Access {
    if (whole === 'default' && this.isPatched) return { ...DEFAULT_ONLY, compiled: false };
    const names = new Set(this.keys.filter((key) => this.isNamed(key)));
    return { whole, names, receiverless: false, compiled: false };
  }

  private isNamed(key: string): boolean {
    return this.builds.names.has(key) && this.exportFor(key) === key;
  }

  private exportFor(key: string): string | undefined {
    return this.patched.has(key) ? undefined : this.builds.exportFor(key);
  }

  /** The keys that neither the whole nor an import by name would give. */
  private missingFrom(whole: Whole): string[] {
    const { import: declaration } = this.edge.request;
    // `import x, { a } from` reads `a` off the default only where that is no export.
    const byName =
      this.isPatched || !declaration ? [] : importedKeys(this.edge).filter((key) => this.isNamed(key));
    const has = (key: string): boolean =>
      whole === 'default' ? this.builds.defaultHas(key) : this.isNamed(key);
    return this.keys.filter((key) => !byName.includes(key) && !has(key));
  }

  /** Whether it bears all that the file does with the value, apart from reading members. */
  private servesAsWhole(whole: Whole): boolean {
    const { builds, edge } = this;
    const { usage, require: site } = edge.request;
    // Behind a helper, the value is read as `x.default`, and what is read on that does not show.
    const isWrapped = site?.interop !== undefined && usage.reads.has('default');
    if (whole === 'default' ? !builds.defaultIsWhole : usage.called || usage.writes.size > 0 || isWrapped)
      return false;
    if (!usage.whole && !isWrapped) return true;
    return builds.isEquivalent(whole) || (whole === 'default' && !isWrapped && !escapes(edge));
  }

  /** `const { Server } = require('ws')`  →  `import { WebSocketServer as Server } from 'ws'` */
  private respelled(): Access | undefined {
    const { keys } = declaredBy(this.edge);
    const spellings = (keys ?? []).map((key) => [key, this.exportFor(key) ?? ''] as const);
    if (!keys || spellings.some(([, name]) => name === '')) return undefined;
    return { whole: 'namespace', names: new Set(keys), receiverless: false, respelled: new Map(spellings) };
  }

  /** The variable stays for what its import gives, and each other `variable.key` is imported by name. */
  private mixed(): Access | undefined {
    const { variable } = declaredBy(this.edge);
    const whole = (['default', 'namespace'] as const).find((one) => this.servesAsWhole(one));
    const binding = whole && variable && treeOf(this.edge.from)?.top.bindings?.get(variable);
    if (!binding) return undefined;
    const missing = this.missingFrom(whole);
    const uses = binding.references.map(({ node }) => memberOn(node) ?? node);
    const reads = uses.filter(isMember).filter((member) => missing.includes(memberKey(member) ?? ''));
    const byExport = groupBy(reads, (member) => this.exportFor(memberKey(member) ?? '') ?? '');
    // A copy of the variable, or a pattern, could read a missing member out of sight.
    const isCopied = uses.some(
      (use) => !isMember(use) && /^(VariableDeclarator|AssignmentExpression)$/.test(use.parent.type),
    );
    if (isCopied || byExport.has('') || reads.some(isTarget)) return undefined;
    return {
      ...this.accessBy(whole),
      movedReads: {
        variable,
        byExport: new Map([...byExport].map(([name, members]) => [name, members.map(rangeOf)])),
        keepsVariable: reads.length < uses.length || byExport.has('default'),
      },
    };
  }

  private difference(): Reason {
    const { builds, edge } = this;
    const whole = builds.defaultIsWhole ? 'default' : 'namespace';
    const missing = this.missingFrom(whole);
    const isHandedOn = edge.request.usage.whole && (whole === 'default' || !edge.request.usage.called);
    const member =
      missing.find((key) => this.exportFor(key) === undefined) ??
      missing[0] ??
      (isHandedOn ? builds.firstLacking(whole) : undefined);
    return member === undefined
      ? reason('importBuildDiffers', { specifier: edge.request.specifier })
      : this.lacks(member);
  }

  private lacks(member: string): Reason {
    return reason('importBuildLacks', { specifier: this.edge.request.specifier, member });
  }
}
