// Finds the functions of a package that take the name of the calling file from the stack.
import { holderOf } from '../../analyze/flow/timing.js';
import { traceValue } from '../../analyze/flow/trace.js';
import { bindingOf, ownerOf, type Scopes } from '../../analyze/scope/scope.js';
import {
  calleeName,
  dottedName,
  isCall,
  isMember,
  memberKey,
  nameOf,
  type Node,
  propertyKey,
  stringValue,
} from '../../analyze/syntax/ast.js';
import { getOrCreate } from '../../base/collections.js';
import { sizeOf } from '../../project/disk.js';
import type { Sources } from './sources.js';
import { findNodes } from './trees.js';

/** The name of the function that is the package's own value. */
export const WHOLE = '';
/** A package whose one job is to find the caller is small. */
const MAX_HELPER_SIZE = 4000;

export interface StackUse {
  /** The name under which callers know the function. */
  name: string;
  /** It is seen to treat the name as a path, or hands it back. If not, only the caller's arguments can tell. */
  asPath: boolean;
}

const isFileNameCall = (node: Node): boolean =>
  isCall(node) && calleeName(node) === 'getFileName' && node.arguments.length === 0;

/** Code that knows of `file:` URLs has been written with ES modules in mind. */
const knowsUrls = ({ program }: Scopes): boolean =>
  findNodes(
    program,
    (node) =>
      (isCall(node) && calleeName(node) === 'fileURLToPath') || /^file:/.test(stringValue(node) ?? ''),
  ).length > 0;

/** Whether the value reaches a function of `node:path`, as in `dirname(caller())`, `const from = options.from || caller()`. */
function isUsedAsPath(node: Node): boolean {
  let found = false;
  const { parent } = node;
  const isChoice = parent.type === 'LogicalExpression' || parent.type === 'ConditionalExpression';
  traceValue(node, ({ action, site, node: use }) => {
    found ||=
      action === 'argument' && isCall(site) && /^(dirname|resolve|join)$/.test(calleeName(site) ?? '');
    found ||= use !== node && use.parent.type === 'LogicalExpression' && isUsedAsPath(use.parent);
  });
  return found || (isChoice && isUsedAsPath(parent));
}

/** The name under which a function or a required value is stored. `module.exports` gives `WHOLE`. */
function storedName(node: Node): string | undefined {
  const { parent } = node;
  if (parent.type === 'AssignmentExpression' && isMember(parent.left))
    return dottedName(parent.left) === 'module.exports' ? WHOLE : memberKey(parent.left);
  if (parent.type === 'VariableDeclarator') return nameOf(parent.id);
  return propertyKey(node) ?? propertyKey(parent) ?? ('id' in node ? nameOf(node.id) : undefined);
}

/** Its own name, and those that its variable is exported under. */
function namesOf(node: Node): string[] {
  const id = 'id' in node && node.id ? node.id : undefined;
  const uses = (holderOf(node) ?? (id && bindingOf(id)))?.references ?? [];
  return [node, ...uses.map((use) => use.node)].flatMap((one) => storedName(one) ?? []);
}

export class StackReaders {
  private readonly sources: Sources;
  private readonly helpers = new Map<string, boolean>();

  constructor(sources: Sources) {
    this.sources = sources;
  }

  usesIn(entry: string, own: readonly string[], dependencies: Iterable<string>): StackUse[] {
    const helpers = new Set([...own, ...dependencies].filter((file) => this.isHelper(file)));
    if (helpers.has(entry)) return [{ name: WHOLE, asPath: true }];
    return own.flatMap((file) => (helpers.has(file) ? [] : this.usesInFile(file, entry, helpers)));
  }

  /** Whether the file's value is a function that returns a file name from the stack. */
  private isHelper(file: string): boolean {
    return getOrCreate(this.helpers, file, () => {
      const isSmall = sizeOf(file) < MAX_HELPER_SIZE;
      const tree =
        isSmall && this.sources.text(file).includes('getFileName') ? this.sources.tree(file) : undefined;
      if (!tree || knowsUrls(tree)) return false;
      const calls = findNodes(tree.program, isFileNameCall);
      return (
        !calls.some(isUsedAsPath) && calls.some((call) => isReturned(call) && this.isInValue(call, tree))
      );
    });
  }

  private isInValue(node: Node, tree: Scopes): boolean {
    return namesOf(ownerOf(node, tree).node).includes(WHOLE);
  }

  private usesInFile(file: string, entry: string, helpers: ReadonlySet<string>): StackUse[] {
    const text = this.sources.text(file);
    const findsHelper = (specifier: string | undefined): boolean =>
      specifier !== undefined && helpers.has(this.sources.resolve(specifier, file, 'require') ?? '');
    const mayRead =
      text.includes('getFileName') ||
      (helpers.size > 0 &&
        [...text.matchAll(/\brequire\(['"]([^'"\r\n]+)/g)].some(([, one]) => findsHelper(one)));
    const tree = mayRead ? this.sources.tree(file) : undefined;
    if (!tree || knowsUrls(tree)) return [];

    const required = (tree.free.get('require') ?? [])
      .map(({ node }) => node.parent)
      .filter((call) => isCall(call) && findsHelper(stringValue(call.arguments[0])));
    const helperNames = new Set(required.map(storedName));
    const readsStack = (node: Node): boolean =>
      isFileNameCall(node) ||
      (isCall(node) && (required.includes(node.callee) || helperNames.has(calleeName(node) ?? WHOLE)));
    return findNodes(tree.program, readsStack).flatMap((call) => {
      const asPath = isUsedAsPath(call);
      // A file name that is read straight off a frame and not used as a path is for a message.
      if (!asPath && isFileNameCall(call)) return [];
      const names = namesOf(ownerOf(call, tree).node).flatMap((name) =>
        name === WHOLE && file !== entry ? [WHOLE, stemOf(file)] : name,
      );
      return names.map((name) => ({ name, asPath }));
    });
  }
}

/** An inner file's value is commonly passed on under the file's name, as in `exports.sync = require('./sync')`. */
const stemOf = (file: string): string => /([\w$]+)\.c?js$/.exec(file)?.[1] ?? WHOLE;

function isReturned(node: Node): boolean {
  let found = false;
  traceValue(node, ({ node: use }) => {
    let at = use.parent;
    while (at.type === 'ConditionalExpression' || at.type === 'LogicalExpression') at = at.parent;
    found ||= at.type === 'ReturnStatement' || at.type === 'ArrowFunctionExpression';
  });
  return found;
}
