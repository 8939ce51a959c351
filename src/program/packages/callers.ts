// Packages that look at who loaded or called them: through `module.parent`, the main module or the call stack.
import { momentOf } from '../../analyze/flow/timing.js';
import type { Scopes } from '../../analyze/scope/scope.js';
import {
  callTaking,
  isCall,
  isCondition,
  isMember,
  isNamed,
  memberKey,
  memberNamed,
  memberOn,
  type Node,
} from '../../analyze/syntax/ast.js';
import { getOrCreate } from '../../base/collections.js';
import { isRelative } from '../../base/paths.js';
import type { Sources } from './sources.js';
import { StackReaders, type StackUse } from './stack-readers.js';
import { findNodes } from './trees.js';

/** How many files of one package are searched, nearest to its entry first. */
const MAX_FILES = 250;
const REQUIRE_CALL = /\brequire\(['"]([^'"\r\n]+)['"]\)/g;

const membersOf = (tree: Scopes, name: string, key: string): Node[] =>
  (tree.free.get(name) ?? []).flatMap(({ node }) => memberNamed(node, key) ?? []);

/**
 * Whether an inner file goes beyond its own parent, which is a file of the same package.
 *
 *     module.parent.parent        for (let at = module; at; at = at.parent)        top(module), with m.parent in top
 */
function climbsParents(tree: Scopes): boolean {
  const parents = membersOf(tree, 'module', 'parent');
  const isHandedOn = (node: Node): boolean =>
    !memberOn(node) &&
    !isCondition(node) &&
    (isCall(node.parent) || /Declarator|Assignment/.test(node.parent.type));
  const starts = [...(tree.free.get('module') ?? []).map(({ node }) => node), ...parents];
  const readsOtherParent = (node: Node): boolean =>
    isMember(node) && memberKey(node) === 'parent' && !parents.includes(node);
  return (
    parents.some((node) => memberNamed(node, 'parent')) ||
    (starts.some(isHandedOn) && findNodes(tree.program, readsOtherParent).length > 0)
  );
}

/** `require.main === module` asks only about the file itself, and has the same answer under an ES module entry. */
const isMainCheck = ({ parent }: Node): boolean =>
  parent.type === 'BinaryExpression' && [parent.left, parent.right].some((side) => isNamed(side, 'module'));

/** `throws`: it reads a field of the main module and never tests whether there is one. `differs`: it has a fallback. */
export type MainUse = 'throws' | 'differs';

function mainUseIn(tree: Scopes): MainUse | undefined {
  const all = [...membersOf(tree, 'require', 'main'), ...membersOf(tree, 'process', 'mainModule')];
  const uses = all.filter((use) => !isMainCheck(use));
  const isUnguarded = (use: Node): boolean =>
    memberOn(use)?.type === 'MemberExpression' && !momentOf(use, tree).inTry;
  if (uses.length > 0 && all.every(isUnguarded)) return 'throws';
  const takesValue = (use: Node): boolean => !isCondition(use) || callTaking(use) !== undefined;
  return uses.some(takesValue) ? 'differs' : undefined;
}

interface PackageFiles {
  own: string[];
  /** The entries of the other packages that these require. */
  dependencies: Set<string>;
}

export class Callers {
  private readonly sources: Sources;
  private readonly stackReaders: StackReaders;
  private readonly files = new Map<string, PackageFiles>();
  private readonly parents = new Map<string, boolean>();
  private readonly mainUses = new Map<string, MainUse | undefined>();
  private readonly stackUses = new Map<string, StackUse[]>();

  constructor(sources: Sources) {
    this.sources = sources;
    this.stackReaders = new StackReaders(sources);
  }

  /** Whether the package looks for the file that required it. The entry of an imported package has no `module.parent`. */
  needsParent(entry: string): boolean {
    return getOrCreate(this.parents, entry, () =>
      this.filesOf(entry).own.some((file) => {
        const text = this.sources.text(file);
        const mayClimb =
          text.includes('.parent') && /\bmodule\.parent\b|[(,=]\s*module\s*[),;\r\n]/.test(text);
        const tree = mayClimb ? this.sources.tree(file) : undefined;
        if (!tree) return false;
        return (file === entry && membersOf(tree, 'module', 'parent').length > 0) || climbsParents(tree);
      }),
    );
  }

  /** What becomes of the package when the program starts as an ES module, and so has no `require.main`. */
  mainUse(entry: string): MainUse | undefined {
    return getOrCreate(this.mainUses, entry, () => {
      const uses = this.filesOf(entry).own.map((file) => {
        const text = this.sources.text(file);
        const mayUse =
          text.includes('.main') && /require\.main\b(?!\s*[!=]==?\s*module)|process\.mainModule/.test(text);
        const tree = mayUse ? this.sources.tree(file) : undefined;
        return tree && mainUseIn(tree);
      });
      return uses.includes('throws') ? 'throws' : uses.find(Boolean);
    });
  }

  /** The functions of the package that take their caller's path from the stack, where an ES module has a URL. */
  stackUsesOf(entry: string): StackUse[] {
    return getOrCreate(this.stackUses, entry, () => {
      const { own, dependencies } = this.filesOf(entry);
      return this.stackReaders.usesIn(entry, own, dependencies);
    });
  }

  /** The text only says which files to look at. */
  private filesOf(entry: string): PackageFiles {
    return getOrCreate(this.files, entry, () => {
      const [own, dependencies] = [new Set([entry]), new Set<string>()];
      for (const file of own) {
        for (const [, specifier = ''] of this.sources.text(file).matchAll(REQUIRE_CALL)) {
          const target = own.size < MAX_FILES ? this.sources.resolve(specifier, file, 'require') : undefined;
          if (target) (isRelative(specifier) ? own : dependencies).add(target);
        }
      }
      return { own: [...own], dependencies };
    });
  }
}
