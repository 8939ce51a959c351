// Follows a path through constants, lists, options and the file's own functions, to where it is used.
import { type Binding, bindingOf } from '../scope/scope.js';
import {
  calleeName,
  dottedName,
  isCall,
  isMember,
  memberKey,
  type Node,
  type NodeOf,
  propertyKey,
  stringValue,
} from '../syntax/ast.js';
import { isPathCall, sketchOf, wholePath } from './evaluate.js';
import type { PathAction, PathUse } from './facts.js';
import { parameterAt, skipsManifest } from './listings.js';

export type Invocation = NodeOf<'CallExpression' | 'OptionalCallExpression' | 'NewExpression'>;

export const isInvocation = (node: Node): node is Invocation => isCall(node) || node.type === 'NewExpression';

const ACTIONS: [RegExp, PathAction][] = [
  [/^(readFile(Sync)?|createReadStream|sendFile|sendfile)$/, 'read'],
  [/^((write|output)File(Sync)?|createWriteStream)$/, 'write'],
  [/^((read|open)dir(Sync)?|glob(by)?(Sync)?)$/, 'list'],
  [/^(static|serveStatic)$/, 'serve'],
  [/^(fork|Worker|spawn(Sync)?|exec(File)?(Sync)?|execa(Sync|Node)?)$/, 'start'],
  [
    /^(l?stat|exists|access|realpath|mkdir|mkdtemp|rm|rmdir|unlink|chmod|utimes|(ensure|empty)Dir)(Sync)?$/,
    'inspect',
  ],
  [/^(chdir|watch|watchFile|relative|basename|extname|isAbsolute)$/, 'inspect'],
  [
    /^((starts|ends)With|includes|(lastI|i)ndexOf|split|join|replace(All)?|pad(Start|End)|test|match)$/,
    'compare',
  ],
  [
    /^(\w*Error|log|warn|error|info|debug|write|(not|strict|deep|Strict)*[eE]quals?|to(Be|Equal|Contain))$/,
    'compare',
  ],
];

const GLOB_LIBRARY = /^(glob|globby|fast-glob|tiny-?glob(by)?)$/;
/** Calls that give the same path in another form. */
const CONVERTERS = /^(URL|fileURLToPath|pathToFileURL|normalize|String)$/;
const MAX_DEPTH = 12;

/** How a path has come to the node at hand. */
interface Trail {
  depth: number;
  key?: string;
  /** It lies in a list or an object. */
  nested?: boolean;
  /** It has gone into a function of the file, which may call itself. */
  asParameter?: boolean;
}

/** `fork(file, ['-r', hook])` starts the one and loads the other. */
function isPreload(node: Node): boolean {
  const list = node.parent.type === 'ArrayExpression' ? (node.parent.elements as (Node | null)[]) : [];
  return /^(-r|--require)$/.test(stringValue(list[list.indexOf(node) - 1] ?? undefined) ?? '');
}

export class PathFollower {
  /** The paths to follow. It adds the longer ones that are built from a variable which holds one. */
  readonly paths = new Set<Node>();
  private readonly libraries: ReadonlyMap<Node, string>;
  private readonly specifiers: ReadonlySet<number>;
  private seen = new Set<Binding>();

  /** `libraries` has the specifier for each call into another module, and `specifiers` are the starts of those whose files the graph knows. */
  constructor(libraries: ReadonlyMap<Node, string>, specifiers: ReadonlySet<number>) {
    this.libraries = libraries;
    this.specifiers = specifiers;
  }

  usesOf(path: Node): PathUse[] {
    this.seen = new Set();
    return this.follow(path, { depth: 0 });
  }

  private follow(node: Node, from: Trail): PathUse[] {
    const { parent } = node;
    const trail = { ...from, depth: from.depth + 1 };
    if (this.specifiers.has(node.start)) return [{ action: 'request' }];
    if (trail.depth > MAX_DEPTH || isPreload(node)) return [{ action: 'pass', key: trail.key }];
    if (isInvocation(parent) && parent.callee !== node) return this.intoCall(parent, node, trail);
    return (
      (FOLLOW[parent.type] as Step<Node> | undefined)?.(this, parent, node, trail) ?? [
        { action: 'pass', key: trail.key },
      ]
    );
  }

  /** Goes on from a node that has the same value, or holds it. */
  onward(node: Node, trail: Trail): PathUse[] {
    return this.follow(node, trail);
  }

  throughVariable(binding: Binding | undefined, trail: Trail): PathUse[] {
    if (!binding) return [{ action: 'pass', key: trail.key }];
    if (this.seen.has(binding)) return [];
    this.seen.add(binding);
    return binding.references.flatMap(({ node }) => {
      const whole = trail.nested ? node : wholePath(node);
      if (whole === node || isOnlyPart(whole)) return this.follow(whole, trail);
      this.paths.add(whole);
      return [];
    });
  }

  private intoCall(call: Invocation, argument: Node, trail: Trail): PathUse[] {
    const callee = calleeName(call) ?? '()';
    const index = (call.arguments as Node[]).indexOf(argument);
    const parameter = parameterAt(call.callee, index);
    if (parameter) return this.throughVariable(parameter, { ...trail, asParameter: true });
    if (CONVERTERS.test(callee) && !trail.nested) return this.follow(call, trail);

    const library = this.libraries.get(call);
    const { key } = trail;
    const action = key === undefined ? actionOf(call, callee, library) : 'pass';
    if (action === 'list') {
      const recursive = trail.asParameter === true || call.arguments.some(saysRecursive);
      return [{ action, callee, library, recursive, skipsManifest: skipsManifest(call) }];
    }
    // What is written or read is the first argument. A later one is content.
    const isContent = index > 0 && (action === 'write' || action === 'read');
    if (action === 'write' && !isContent)
      return [{ action, callee, library, writesCommonJs: isCommonJs(call.arguments[1]) }];
    return [{ action: isContent ? 'compare' : action, callee, key, library }];
  }
}

const isCommonJs = (content: Node | undefined): boolean =>
  content !== undefined && /\bmodule\.exports\b|\bexports\.\w|\brequire\(/.test(sketchOf(content));

const saysRecursive = (node: Node): boolean =>
  node.type === 'ObjectExpression' &&
  node.properties.some((property) => propertyKey(property) === 'recursive');

/** `resolve(folder)` is the folder itself. */
const isOnlyPart = (whole: Node): boolean =>
  isCall(whole) && isPathCall(whole) && whole.arguments.length === 1;

function actionOf(call: Invocation, callee: string, library = ''): PathAction {
  if (GLOB_LIBRARY.test(library) || dottedName(call.callee) === 'glob.sync') return 'list';
  if (/^(serve|koa)-static$/.test(library)) return 'serve';
  return ACTIONS.find(([name]) => name.test(callee))?.[1] ?? 'pass';
}

type Step<Parent> = (
  follower: PathFollower,
  parent: Parent,
  node: Node,
  trail: Trail,
) => PathUse[] | undefined;

const sameValue: Step<Node> = (follower, parent, _, trail) => follower.onward(parent, trail);
const asText: Step<Node> = () => [{ action: 'compare' }];

/** What happens to a path in each type of node. Where there is no answer, it is passed on. */
const FOLLOW: { [Type in Node['type']]?: Step<NodeOf<Type>> } = {
  VariableDeclarator: (follower, { id, parent }, _, trail) =>
    parent.parent.type === 'ExportNamedDeclaration'
      ? undefined
      : follower.throughVariable(bindingOf(id), trail),
  AssignmentPattern: (follower, { left }, _, trail) => follower.throughVariable(bindingOf(left), trail),
  AssignmentExpression: (follower, { left, right }, node, trail) => {
    if (right !== node) return [];
    return isMember(left)
      ? [{ action: 'pass', key: trail.key ?? memberKey(left) }]
      : follower.throughVariable(bindingOf(left), trail);
  },
  ObjectProperty: (follower, property, node, trail) =>
    property.value === node
      ? follower.onward(property.parent, {
          ...trail,
          nested: true,
          key: trail.key ?? propertyKey(property) ?? '',
        })
      : [{ action: 'request' }],
  ArrayExpression: (follower, list, _, trail) => follower.onward(list, { ...trail, nested: true }),
  // `names.map((name) => join(folder, name))` is a list of those paths.
  ArrowFunctionExpression: (follower, { parent }, _, trail) =>
    isCall(parent) && calleeName(parent) === 'map'
      ? follower.onward(parent, { ...trail, nested: true })
      : undefined,
  ForOfStatement: (follower, { left }, _, trail) =>
    left.type === 'VariableDeclaration' && left.declarations[0]
      ? follower.throughVariable(bindingOf(left.declarations[0].id), { ...trail, nested: false })
      : undefined,
  MemberExpression: (follower, member, _, trail) => {
    if (/^(href|pathname)$/.test(memberKey(member) ?? '')) return follower.onward(member, trail);
    const isQuestion = /^(length|includes|indexOf|startsWith|endsWith|repeat)$/.test(memberKey(member) ?? '');
    return isQuestion ? [{ action: 'compare' }] : undefined;
  },
  ConditionalExpression: sameValue,
  LogicalExpression: sameValue,
  SpreadElement: sameValue,
  TSAsExpression: sameValue,
  BinaryExpression: asText,
  SwitchCase: asText,
  SwitchStatement: asText,
  IfStatement: asText,
  UnaryExpression: asText,
};
