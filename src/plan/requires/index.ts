// Decides which requires become imports, and keeps what the remaining ones force to be kept.
import { dirname } from 'node:path';
import { isInside, isRelative, isTypeScript, packageNameOf } from '../../base/paths.js';
import type { Edge } from '../../graph/edge.js';
import { realPath } from '../../project/disk.js';
import type { Project } from '../../project/index.js';
import type { Reason } from '../../diagnostics/index.js';
import { type PlanState, quoted } from '../state.js';
import type { PackageInterop } from '../packages/interop.js';
import type { JestPlanner } from '../../tools/jest/mocks.js';
import { LazyRequires } from './lazy.js';
import { cacheBridge, mockLibraryBridge } from '../eligibility/loader-access.js';
import { bridgeOutOfOrder } from './hoisting.js';

/** TypeScript types a `require()` call as `any`, but refuses an import that it has no declarations for. */
function isUntyped(project: Project, { from, request, resolution, target }: Edge): boolean {
  const { options } = project.tsconfigOf(from.path) ?? {};
  if (
    !options ||
    !isTypeScript(from.path) ||
    request.require?.declarator?.declaration.kind === 'import' ||
    request.require?.bare ||
    resolution.kind !== 'file'
  )
    return false;
  if (resolution.path.endsWith('.json'))
    return (
      options.resolveJsonModule !== true ||
      !isInside(String(options.rootDir ?? dirname(from.path)), resolution.path)
    );
  if (isTypeScript(target?.path ?? '') || realPath(`${resolution.path.replace(/\.[cm]?js$/, '')}.d.ts`))
    return false;
  if (target?.file) return options.allowJs !== true;
  const typesPackage = `@types/${packageNameOf(request.specifier ?? '').replace(/^@(.*)\//, '$1__')}`;
  const declares =
    /"(types|typings)"\s*:/.test(target?.package.text ?? '') ||
    project.packages.installed(typesPackage, dirname(from.path)) !== undefined;
  return (
    !declares &&
    Boolean(
      options.noImplicitAny ??
      options.strict ??
      (project.packages.majorOf('typescript', from.package) ?? 6) >= 6,
    )
  );
}

/** Why the require cannot be an import, whenever it runs. */
function refusal(state: PlanState, interop: PackageInterop, edge: Edge): Reason | undefined {
  const { request, target } = edge;
  if (request.specifier === undefined)
    return { code: 'computed-require', message: 'This require stays: its path is only known at run time.' };
  if (request.inTry && edge.resolution.kind === 'missing') return undefined;
  if (isUntyped(state.program.project, edge))
    return {
      code: 'untyped-require',
      message: `${quoted(edge)} stays: TypeScript would find no types for an import of it.`,
    };
  if (!target?.file) {
    const access = mockLibraryBridge(edge) ?? cacheBridge(edge) ?? interop.access(edge);
    return 'code' in access ? access : undefined;
  }
  if (!state.endsAsModule(target) && target.facts?.readsParent !== undefined) {
    return {
      code: 'needs-parent',
      message: `${quoted(edge)} stays: that file reads module.parent, which an import does not set.`,
      causedBy: target.path,
    };
  }
  if (target.problem?.code === 'parse-error' || target.problem?.code === 'not-text') {
    return {
      code: 'unresolved-require',
      message: `${quoted(edge)} stays: that file cannot be read, so its exports are unknown.`,
      causedBy: target.path,
    };
  }
  const { resolver } = state.program.project;
  const imported = isRelative(request.specifier)
    ? edge.resolution
    : resolver.resolve(request.specifier, edge.from.path, 'import');
  if (
    imported.kind !== 'file' ||
    (edge.resolution.kind === 'file' && imported.path !== edge.resolution.path)
  ) {
    return {
      code: 'dual-package',
      message: `${quoted(edge)} stays: package.json gives import another file than require.`,
    };
  }
  return cacheBridge(edge);
}

/** Whether `require.resolve` can be written with `new URL`. */
function resolvesByUrl({ from, request, resolution }: Edge): boolean {
  const usesCache = from.facts?.requireApi.some(({ member }) => member === 'cache');
  return (
    resolution.kind === 'file' &&
    isRelative(request.specifier ?? '') &&
    !request.inTry &&
    !usesCache &&
    !from.facts?.bridge
  );
}

export function decideBridges(state: PlanState, interop: PackageInterop, jest: JestPlanner): void {
  state.bridges.clear();
  state.awaited.clear();
  const compiled = state.converting().filter((module) => module.compilesImports && !jest.compiles(module));
  const open = state.modules.flatMap(({ edges }) => edges.filter((edge) => state.isOpen(edge)));
  const refuse = (): void => {
    interop.dualPackageHazard.forget();
    for (const edge of open) {
      const cause = state.bridges.has(edge)
        ? undefined
        : (jest.refusal(edge) ?? refusal(state, interop, edge));
      if (cause) state.bridge(edge, cause);
    }
  };
  // A package that one file goes on requiring must be required by all, which may in turn hold back later requires.
  for (let before = -1; before < state.bridges.size;) {
    refuse();
    before = state.bridges.size;
    for (const module of new Set([...open.map(({ from }) => from), ...compiled]))
      bridgeOutOfOrder(state, module);
    new LazyRequires(state).decide(
      open.filter((edge) => edge.request.timing !== 'eager' && !state.bridges.has(edge)),
    );
    if (
      ![...state.bridges.keys()]
        .slice(before)
        .some((edge) => edge.target && !edge.target.file && edge.target.package.manifest.exports)
    )
      break;
  }
  for (const edge of state.converting().flatMap(({ edges }) => edges)) {
    if (
      edge.request.via === 'resolve' &&
      (!resolvesByUrl(edge) || state.program.settings.target === 'browser')
    ) {
      state.bridge(edge, {
        code: 'require-api',
        message: 'require.resolve stays: it finds a path by the rules of require.',
      });
    }
  }
}

/** Node 18 and jest cannot require an ES module, and a browser cannot require at all. */
export function keepUnreachable(state: PlanState): void {
  const { target } = state.program.settings;
  for (const [{ from }, { at, message }] of target === 'browser' ? state.bridges : []) {
    state.keep(from, { code: 'not-for-browser', at, message: `A browser has no require. ${message}` });
  }
  for (const module of target === 'browser' ? state.converting() : []) {
    const [use] = module.facts?.requireApi ?? [];
    if (use)
      state.keep(module, { code: 'not-for-browser', at: use.at, message: 'A browser has no require.' });
  }

  const pending = state.modules.filter((module) => target === 'node18' || state.underJest.has(module));
  for (const module of pending) {
    for (const edge of module.edges.filter((one) => state.staysRequire(one))) {
      const message = `${module.name} requires this file, and ${target === 'node18' ? 'Node 18' : 'jest'} cannot require an ES module.`;
      const kept = [edge.target ?? [], state.program.roles.candidatesOf(edge)]
        .flat()
        .filter((one) => state.keep(one, { code: 'required-by-commonjs', message, causedBy: module.path }));
      for (const one of kept) pending.push(one);
    }
  }
}

/** The exports of a compiled TypeScript file could be assigned to, where those of a real module cannot. */
export function keepStubbed(state: PlanState, jest: JestPlanner): void {
  for (const module of state
    .converting()
    .filter(({ compilesImports, facts }) => compilesImports && facts?.esExports.names.size)) {
    const isWhole = ({ request }: Edge): boolean =>
      request.via === 'require' || request.import?.namespace !== undefined;
    const edge = module.incoming.find(
      (one) => isWhole(one) && one.request.usage.writes.size > 0 && !jest.compiles(one.from),
    );
    if (edge)
      state.keep(module, {
        code: 'stubbed-module',
        message: `${edge.from.name} assigns to the exports of this file, or stubs them.`,
      });
  }
}
