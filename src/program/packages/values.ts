// What can be told of a value from the source that makes it: its type and its members.
import { ANY_KEY } from '../../analyze/facts.js';
import type { Node } from '../../analyze/syntax/ast.js';
import { getOrCreate } from '../../base/collections.js';

export type Kind = 'function' | 'object' | 'primitive' | 'unknown';

/** A value that is worked out when it is first needed, so that files and calls which do not matter are never read. */
export class Lazy {
  private make?: () => Value;
  private known?: Value;

  constructor(source: Value | (() => Value)) {
    if (source instanceof Value) this.known = source;
    else this.make = source;
  }

  get isKnown(): boolean {
    return this.known !== undefined;
  }

  get value(): Value {
    const { make } = this;
    this.make = undefined;
    if (make) this.known = make();
    // Without either, the value is asked for while it is being made.
    return this.known ?? new Value('unknown');
  }

  /** A member is read at once if that costs nothing, since it may be replaced later. */
  member(key: string): Lazy {
    return this.isKnown ? this.value.read(key) : new Lazy(() => this.value.read(key).value);
  }
}

export class Value {
  readonly kind: Kind;
  /** What has been assigned to it. `ANY_KEY` stands for members whose names do not show. */
  readonly members = new Map<string, Lazy>();
  /** Members that its own package reads, though nothing was seen to set them. */
  private readonly presumed = new Map<string, Lazy>();
  /** Where it inherits from: the base of a class, or the prototype of an instance. */
  parent?: Lazy;
  /** The class of an instance. */
  instanceOf?: Lazy;
  /** The source of a function or class. */
  node?: Node;
  call?: (self: Lazy, args: readonly Lazy[]) => Value;
  /** `Object.assign` and the like, for a global and its members. */
  globalName?: string;
  /** What a primitive holds. */
  constant?: string | number | boolean | null;

  constructor(kind: Kind, fields: Partial<Pick<Value, 'node' | 'globalName' | 'constant'>> = {}) {
    this.kind = kind;
    Object.assign(this, fields);
  }

  /** Whether it has members beyond those that show. */
  get isOpen(): boolean {
    return this.members.has(ANY_KEY);
  }

  get ownKeys(): string[] {
    return [...this.members.keys()].filter((key) => key !== ANY_KEY);
  }

  /** Whether it counts as true, if that is known. */
  get truth(): boolean | undefined {
    if (this.kind === 'unknown') return undefined;
    return this.kind === 'primitive' ? Boolean(this.constant) : true;
  }

  /** Whether the source shows that it has the member. */
  has(key: string): boolean {
    return this.find(key) !== undefined || this.presumed.has(key);
  }

  find(key: string): Lazy | undefined {
    const seen = new Set<Value>([this]);
    for (const { members, parent } of seen) {
      if (members.has(key)) return members.get(key);
      if (parent) seen.add(parent.value);
    }
    return undefined;
  }

  read(key: string): Lazy {
    if (key === ANY_KEY) return unknown();
    const globalName = this.globalName && `${this.globalName}.${key}`;
    return (
      this.find(key) ?? getOrCreate(this.presumed, key, () => new Lazy(new Value('unknown', { globalName })))
    );
  }

  /** As `Object.assign(this, source)` does. */
  copyFrom(source: Value): void {
    for (const [key, member] of source.members) this.members.set(key, member);
    if (source.kind === 'unknown') this.members.set(ANY_KEY, unknown());
  }
}

export const unknown = (): Lazy => new Lazy(new Value('unknown'));

export const primitive = (constant?: Value['constant']): Lazy =>
  new Lazy(new Value('primitive', { constant }));

/** The key that a value spells, or `ANY_KEY`. */
export const keyOf = ({ value: { kind, constant } }: Lazy): string =>
  kind === 'primitive' ? String(constant) : ANY_KEY;

/** What a getter returns. */
export const resultOf = (getter: Lazy, self: Lazy): Lazy =>
  new Lazy(() => getter.value.call?.(self, []) ?? new Value('unknown'));

function define(object: Lazy, key: string, descriptor: Value): void {
  const getter = descriptor.find('get');
  object.value.members.set(key, getter ? resultOf(getter, object) : (descriptor.find('value') ?? unknown()));
}

/** What the functions that shape an object do to it. Each returns that object. */
export const OBJECT_BUILDERS = new Map<string, (object: Lazy, rest: readonly Lazy[]) => void>([
  ['Object.assign', (object, sources) => sources.forEach(({ value }) => object.value.copyFrom(value))],
  [
    'Object.defineProperty',
    (object, [key = unknown(), descriptor = unknown()]) => define(object, keyOf(key), descriptor.value),
  ],
  [
    'Object.defineProperties',
    (object, [descriptors = unknown()]) =>
      descriptors.value.members.forEach(({ value }, key) => define(object, key, value)),
  ],
  ['Object.setPrototypeOf', (object, [parent]) => (object.value.parent = parent)],
  ['Object.freeze', () => undefined],
]);
