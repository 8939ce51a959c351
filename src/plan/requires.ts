// Decides which requires become imports, and keeps what the remaining ones force to be kept.
import { dirname } from 'node:path';
import { isInside, isRelative, isTypeScript, packageNameOf } from '../base/paths.js';
import type { Edge } from '../graph/edge.js';
import { realPath } from '../project/disk.js';
import type { Project } from '../project/index.js';
import { type Decisions, quoted, type Refusal } from './decisions.js';
import type { Dependencies } from './dependencies.js';
import type { JestPlanner } from './jest.js';
import { LazyRequires } from './lazy.js';
import { cacheBridge, mockLibraryBridge } from './loader-tricks.js';
import { bridgeOutOfOrder } from './order.js';

/** TypeScript types a `require()` call as `any`, but refuses an import that it has no declarations for. */
function isUntyped(project: Project, { from, load, resolution, target }: Edge): boolean {
  const { options } = project.tsconfigOf(from.path) ?? {};
  if (
    !options ||
    !isTypeScript(from.path) ||
    load.require?.declarator?.declaration.kind === 'import' ||
    load.require?.bare ||
    resolution.kind !== 'file'
  )
    return false;
  if (resolution.path.endsWith('.json'))
    return options.resolveJsonModule !== true || !isInside(String(options.rootDir ?? dirname(from.path)), resolution.path);
  if (isTypeScript(target?.path ?? '') || realPath(`${resolution.path.replace(/\.[cm]?js$/, '')}.d.ts`)) return false;
  if (target?.file) return options.allowJs !== true;
  const typesPackage = `@types/${packageNameOf(load.specifier ?? '').replace(/^@(.*)\//, '$1__')}`;
  const declares =
    /"(types|typings)"\s*:/.test(target?.package.text ?? '') || project.packages.installed(typesPackage, dirname(from.path)) !== undefined;
  return !declares && Boolean(options.noImplicitAny ?? options.strict ?? (project.packages.majorOf('typescript', from.package) ?? 6) >= 6);
}

/** Why the require cannot be an import, whenever it runs. */
function refusal(decisions: Decisions, dependencies: Dependencies, edge: Edge): Refusal | undefined {
  const { load, target } = edge;
  if (load.specifier === undefined) return { code: 'computed-require', message: 'This require stays: its path is only known at run time.' };
  if (load.inTry && edge.resolution.kind === 'missing') return undefined;
  if (isUntyped(decisions.known.project, edge))
    return { code: 'untyped-require', message: `${quoted(edge)} stays: TypeScript would find no types for an import of it.` };
  if (!target?.file) {
    const access = mockLibraryBridge(edge) ?? cacheBridge(edge) ?? dependencies.access(edge);
    return 'code' in access ? access : undefined;
  }
  if (!decisions.endsAsModule(target) && target.facts?.readsParent !== undefined) {
    return {
      code: 'needs-parent',
      message: `${quoted(edge)} stays: that file reads module.parent, which an import does not set.`,
      through: target,
    };
  }
  if (target.problem?.code === 'parse-error' || target.problem?.code === 'not-text') {
    return {
      code: 'unresolved-require',
      message: `${quoted(edge)} stays: that file cannot be read, so its exports are unknown.`,
      through: target,
    };
  }
  const { resolver } = decisions.known.project;
  const imported = isRelative(load.specifier) ? edge.resolution : resolver.resolve(load.specifier, edge.from.path, 'import');
  if (imported.kind !== 'file' || (edge.resolution.kind === 'file' && imported.path !== edge.resolution.path)) {
    return { code: 'dual-package', message: `${quoted(edge)} stays: package.json gives import another file than require.` };
  }
  return cacheBridge(edge);
}

/** Whether `require.resolve` can be written with `new URL`. */
function resolvesByUrl({ from, load, resolution }: Edge): boolean {
  const usesCache = from.facts?.requireApi.some(({ member }) => member === 'cache');
  return resolution.kind === 'file' && isRelative(load.specifier ?? '') && !load.inTry && !usesCache && !from.facts?.bridge;
}

export function decideBridges(decisions: Decisions, dependencies: Dependencies, jest: JestPlanner): void {
  decisions.bridges.clear();
  decisions.awaited.clear();
  const compiled = decisions.converting().filter((module) => module.compilesImports && !jest.compiles(module));
  const open = decisions.modules.flatMap(({ edges }) => edges.filter((edge) => decisions.isOpen(edge)));
  const refuse = (): void => {
    dependencies.sharers.forget();
    for (const edge of open) {
      const cause = decisions.bridges.has(edge) ? undefined : (jest.refusal(edge) ?? refusal(decisions, dependencies, edge));
      if (cause) decisions.bridge(edge, cause);
    }
  };
  // A package that one file goes on requiring must be required by all, which may in turn hold back later requires.
  for (let before = -1; before < decisions.bridges.size;) {
    refuse();
    before = decisions.bridges.size;
    for (const module of new Set([...open.map(({ from }) => from), ...compiled])) bridgeOutOfOrder(decisions, module);
    new LazyRequires(decisions).decide(open.filter((edge) => edge.load.timing !== 'eager' && !decisions.bridges.has(edge)));
    if (
      ![...decisions.bridges.keys()].slice(before).some((edge) => edge.target && !edge.target.file && edge.target.package.manifest.exports)
    )
      break;
  }
  for (const edge of decisions.converting().flatMap(({ edges }) => edges)) {
    if (edge.load.via === 'resolve' && (!resolvesByUrl(edge) || decisions.known.settings.target === 'browser')) {
      decisions.bridge(edge, { code: 'require-api', message: 'require.resolve stays: it finds a path by the rules of require.' });
    }
  }
}

/** Node 18 and jest cannot require an ES module, and a browser cannot require at all. */
export function keepUnreachable(decisions: Decisions): void {
  const { target } = decisions.known.settings;
  for (const [{ from }, { at, message }] of target === 'browser' ? decisions.bridges : []) {
    decisions.keep(from, { code: 'not-for-browser', at, message: `A browser has no require. ${message}` });
  }
  for (const module of target === 'browser' ? decisions.converting() : []) {
    const [use] = module.facts?.requireApi ?? [];
    if (use) decisions.keep(module, { code: 'not-for-browser', at: use.at, message: 'A browser has no require.' });
  }

  const pending = decisions.modules.filter((module) => target === 'node18' || decisions.underJest.has(module));
  for (const module of pending) {
    for (const edge of module.edges.filter((one) => decisions.staysRequire(one))) {
      const message = `${module.name} requires this file, and ${target === 'node18' ? 'Node 18' : 'jest'} cannot require an ES module.`;
      const kept = [edge.target ?? [], decisions.known.roles.candidatesOf(edge)]
        .flat()
        .filter((one) => decisions.keep(one, { code: 'required-by-commonjs', message, through: module }));
      for (const one of kept) pending.push(one);
    }
  }
}

/** The exports of a compiled TypeScript file could be assigned to, where those of a real module cannot. */
export function keepStubbed(decisions: Decisions, jest: JestPlanner): void {
  for (const module of decisions.converting().filter(({ compilesImports, facts }) => compilesImports && facts?.esExports.names.size)) {
    const isWhole = ({ load }: Edge): boolean => load.via === 'require' || load.import?.namespace !== undefined;
    const edge = module.incoming.find((one) => isWhole(one) && one.load.usage.writes.size > 0 && !jest.compiles(one.from));
    if (edge)
      decisions.keep(module, { code: 'stubbed-module', message: `${edge.from.name} assigns to the exports of this file, or stubs them.` });
  }
}
