// Reads what the project's files call each module. Decides one name for it, for the files that had none.
import { basename, dirname } from 'node:path';
import { groupBy } from '../../base/collections.js';
import { nameFromWords, wordsOf } from '../../base/words.js';
import type { Edge, Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { PlanState } from '../state.js';

/** The file's name, or for an index that of its folder or package. The folder of a checkout may be called anything. */
export function titleOf({ path, package: owner }: Module): string {
  const stem = basename(path).replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
  const folder = basename(dirname(path));
  // `migrations/20240301.js` is a migration.
  if (!/\p{L}/u.test(stem)) return folder.replace(/s$/, '');
  if (stem !== 'index') return stem;
  const isTop = dirname(path) === owner.folder || /^(src|lib)$/.test(folder);
  return isTop ? String(owner.manifest.name ?? 'api').replace(/^@.*\//, '') : folder;
}

/** What the module calls its own value. One or two letters say nothing elsewhere. */
function ownNameOf({ facts }: Module): string | undefined {
  const { holder, value } = facts?.exports.single ?? {};
  const own = holder?.name ?? value?.constant?.name ?? value?.ownName;
  return own !== undefined && own.length > 2 ? own : undefined;
}

/** What stands for a loaded file or core module, whatever the specifier. */
const keyOf = ({ resolution, request }: Edge): string | undefined =>
  resolution.kind === 'file'
    ? resolution.path
    : resolution.kind === 'core'
      ? resolution.name
      : request.specifier;

/** `lib` of `const lib = require('./lib')` or `import lib from './lib.js'`. */
function variableOf({ request }: Edge): string | undefined {
  const [required] = request.require?.declarator?.names ?? [];
  if (required) return required.key === undefined && !request.require?.interop ? required.local : undefined;
  return request.import?.reexport
    ? undefined
    : request.import?.names.find(({ key }) => key === 'default')?.local;
}

const mostCommon = <Item>(items: readonly Item[]): Item | undefined =>
  [...groupBy(items, (item) => item)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];

class ModuleNames {
  /** The variable that most files keep each module in, unless they use that name more often for another. */
  private readonly usual = new Map<string | undefined, string>();
  private readonly byOwnName: ReadonlyMap<string | undefined, Module[]>;

  constructor({ graph }: ProgramAnalysis) {
    const modules = graph.modules.filter(({ file }) => !file?.frozen);
    const named = modules
      .flatMap(({ edges }) => edges)
      .map((edge) => ({ key: keyOf(edge), name: variableOf(edge) }))
      // A test of `utils/index.js` may call it `index`, which says nothing elsewhere.
      .filter(({ key, name }) => key !== undefined && name !== undefined && name !== 'index');
    const byName = groupBy(named, ({ name }) => name);
    const meanings = new Map(
      [...byName].map(([name, uses]) => [name, mostCommon(uses.map(({ key }) => key))]),
    );
    for (const [key, uses] of groupBy(named, (use) => use.key)) {
      const name = mostCommon(uses.map((use) => use.name));
      if (name !== undefined && meanings.get(name) === key) this.usual.set(key, name);
    }
    this.byOwnName = groupBy(modules, ownNameOf);
  }

  of(edge: Edge): string | undefined {
    return this.usual.get(keyOf(edge)) ?? (edge.target?.file ? this.fromFile(edge.target) : undefined);
  }

  private fromFile(module: Module): string | undefined {
    const own = ownNameOf(module);
    const title = wordsOf(titleOf(module));
    if (own === undefined)
      return basename(module.path).startsWith('index.') ? nameFromWords(title) : undefined;
    const isShared = (this.byOwnName.get(own)?.length ?? 0) > 1;
    const isAfterFile = nameFromWords(title).toLowerCase() === own.toLowerCase();
    // Each file in routes/ calls its value `router`, which makes `usersRouter` and `ordersRouter`.
    if (!isShared || isAfterFile) return own;
    // `auth.route.js` says so already.
    const saysKind = own.toLowerCase().startsWith((title.at(-1) ?? '').toLowerCase().replace(/s$/, ''));
    return nameFromWords(saysKind ? title : [...title, ...wordsOf(own)]);
  }
}

const NAMES = new WeakMap<ProgramAnalysis, ModuleNames>();

/** What to call the whole value of the module that an edge loads, if more is known than its specifier. */
export function moduleNameOf({ program }: PlanState, edge: Edge): string | undefined {
  if (!NAMES.has(program)) NAMES.set(program, new ModuleNames(program));
  return NAMES.get(program)?.of(edge);
}
