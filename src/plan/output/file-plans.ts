// Turns the decisions on the graph into the plan of each file.
import { basename, dirname } from 'node:path';
import { importsValue, type ModuleRequest } from '../../analyze/facts.js';
import { groupBy } from '../../base/collections.js';
import { camelCase, namePattern } from '../../base/identifiers.js';
import { isDeclarationFile, isTypeScript, relativePath } from '../../base/paths.js';
import { type Edge, isJson } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';
import {
  accessToModule,
  DEFAULT_ONLY,
  type PackageInterop,
  isUnknownNeighbour,
  keysInUse,
} from '../packages/interop.js';
import type { JestPlanner } from '../../tools/jest/mocks.js';
import { isInert } from '../format/module-format.js';
import { holdsObject } from '../exports/usage.js';
import { absorbedEntry } from '../requires/hoisting.js';
import type { Access, FilePlan, RequestPlan, Plan } from '../plan.js';
import { Shapes } from '../exports/shapes.js';
import { finalSpecifier } from './specifiers.js';

/** Names that libraries look for on the global object. */
const LOOKED_FOR =
  /^(window|document|navigator|self|location|fetch|WebSocket|XMLHttpRequest|localStorage|jQuery|\$|_|regeneratorRuntime|[A-Z].*)$/;

/** The file's name, or for an index that of its folder or package. The folder of a checkout may be called anything. */
function titleOf({ path, package: owner }: Module): string {
  const stem = basename(path).replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
  const isTop = dirname(path) === owner.folder || /^(src|lib)$/.test(basename(dirname(path)));
  return stem !== 'index'
    ? stem
    : isTop
      ? String(owner.manifest.name ?? 'api').replace(/^@.*\//, '')
      : basename(dirname(path));
}

function valueNameOf(module: Module): string | undefined {
  const { holder, value } = module.facts?.exports.single ?? {};
  const own = holder?.name ?? value?.constant?.name ?? value?.ownName;
  return own !== undefined && own.length > 2
    ? own
    : basename(module.path).startsWith('index.')
      ? camelCase(titleOf(module))
      : undefined;
}

export class FilePlanner {
  readonly shapes: Shapes;
  private readonly state: PlanState;
  private readonly interop: PackageInterop;
  private readonly jest: JestPlanner;
  private readonly renames: Plan['renames'];
  private mentioners?: Map<string, { module: Module }[]>;

  constructor(state: PlanState, interop: PackageInterop, jest: JestPlanner, renames: Plan['renames']) {
    this.state = state;
    this.interop = interop;
    this.jest = jest;
    this.renames = renames;
    this.shapes = new Shapes(state, jest);
  }

  plan(module: Module): FilePlan | undefined {
    const { state, shapes } = this;
    const { facts } = module;
    if (!facts || module.file?.frozen) return undefined;
    const converts = state.converts(module);
    const reexports = converts ? shapes.reexportsOf(module) : [];
    const eager = converts
      ? state.program.loadEffects.total(module).requests.filter(({ request }) => request.timing === 'eager')
      : [];
    const ranks = new Map(eager.map((edge, index) => [edge, index]));
    return {
      path: module.path,
      source: module.text,
      facts,
      converts,
      title: titleOf(module),
      startEndings: facts.mainChecks.length > 0 ? this.startEndings(module) : [],
      inert: isInert(module),
      target: state.program.settings.target,
      hasImportMetaFields: state.hasImportMetaFields(module),
      requests: new Map(
        module.edges.map((edge, index) => [
          edge.request,
          this.planRequest(edge, reexports, ranks.get(edge) ?? ranks.size + index),
        ]),
      ),
      exports: shapes.planOf(module),
      dropsAlias: this.dropsAlias(module),
      sharedGlobals: new Set(
        [...facts.strict.undeclared].flatMap(([name, { read }]) =>
          !read || this.isShared(name, module) ? name : [],
        ),
      ),
      plainlyCalled: new Set(
        facts.strict.exportedThis.size > 0
          ? module.incoming.flatMap(({ request }) => [...request.usage.plainCalls])
          : [],
      ),
      mocks: this.jest.mockPlans(module, shapes, ({ path }) => this.renames.get(path)?.to ?? path),
    };
  }

  private startEndings({ path, package: owner }: Module): string[] {
    const { project } = this.state.program;
    const folders = [...new Set([dirname(path), owner.folder])].filter((folder) => {
      const entry = project.resolver.resolve(`${folder}/`, path, 'require');
      return entry.kind === 'file' && entry.path === path;
    });
    return [
      '',
      '.js',
      ...folders.map((folder) => `/${relativePath(folder, this.renames.get(path)?.to ?? path)}`),
    ];
  }

  private formOf(edge: Edge, reexports: readonly ModuleRequest[]): RequestPlan['form'] {
    const { state } = this;
    if (state.bridges.has(edge)) return 'bridge';
    if (edge.request.via === 'resolve') return state.converts(edge.from) ? 'url' : 'stay';
    if (edge.request.via === 'require' && !state.isOpen(edge)) return 'stay';
    if (this.jest.defers(edge) || state.awaited.has(edge)) return 'await';
    return edge.request.via !== 'require' ? 'stay' : reexports.includes(edge.request) ? 'reexport' : 'import';
  }

  private planRequest(edge: Edge, reexports: readonly ModuleRequest[], rank: number): RequestPlan {
    const { state } = this;
    const { project, settings } = state.program;
    const { request, from, target, resolution } = edge;
    const form = this.formOf(edge, reexports);
    const converts = state.converts(from);
    const changes = form !== 'stay' && form !== 'bridge';
    const isImport = request.via !== 'require' && request.via !== 'resolve' && request.via !== 'mock';
    const mocksModule =
      request.via === 'mock' &&
      converts &&
      state.underJest.has(from) &&
      target?.file !== undefined &&
      state.endsAsModule(target);
    const renamedTo = target && this.renames.get(target.path)?.to;
    const absorbed = form === 'import' ? absorbedEntry(state, edge) : undefined;

    let specifier =
      absorbed ??
      finalSpecifier(
        project,
        edge,
        changes ||
          mocksModule ||
          (isImport && (converts || renamedTo !== undefined || this.runsInNode(from))),
        renamedTo,
      );
    if (changes && isUnknownNeighbour(project, edge) && !/\.(c?js|json)$/.test(request.specifier ?? '')) {
      specifier =
        `${request.specifier}${/(^|\/)\.{0,2}$/.test(request.specifier ?? '') ? '/index' : ''}.js`.replace(
          '//',
          '/',
        );
      state.note(from, {
        code: 'assumed-path',
        at: request.start,
        message: `The file is not on disk, so ${request.specifier} is taken to mean ${specifier}.`,
      });
    }
    if (
      resolution.kind === 'core' &&
      settings.nodePrefix &&
      settings.target !== 'browser' &&
      converts &&
      request.via !== 'mock'
    )
      specifier = `node:${resolution.name}`;
    if (resolution.kind === 'file' && resolution.detour === 'case' && specifier !== request.specifier) {
      state.note(from, {
        code: 'case-mismatch',
        at: request.start,
        message: `${request.specifier} differs in case from the file, and becomes ${specifier}.`,
      });
    }
    const reshapes =
      converts && request.via === 'import' && !request.import?.reexport && !isDeclarationFile(from.path);
    const access = (changes && form !== 'url') || reshapes ? this.accessOf(edge) : undefined;
    return {
      form,
      rank,
      valueName: changes && target?.file ? valueNameOf(target) : undefined,
      core: resolution.kind === 'core',
      missing: resolution.kind === 'missing',
      specifier,
      followsRename: renamedTo !== undefined && specifier !== request.specifier,
      json: isJson(edge) || (resolution.kind === 'missing' && specifier?.endsWith('.json') === true),
      access: access ?? DEFAULT_ONLY,
      absorbsCall: absorbed !== undefined,
      compiledImport: from.compilesImports,
      needsInterop: reshapes && access !== undefined && this.needsInterop(edge, access),
    };
  }

  /** Whether a selected ES module is loaded as it is written, and so needs complete specifiers too. */
  private runsInNode(module: Module): boolean {
    const { eligibility, program } = this.state;
    const compiler = String(program.project.tsconfigOf(module.path)?.options.module);
    return (
      eligibility.get(module) === 'module' &&
      module.file?.selected === true &&
      (isTypeScript(module.path) ? /^node/i.test(compiler) : !module.path.endsWith('x'))
    );
  }

  private accessOf(edge: Edge): Access | undefined {
    const { state, interop, shapes } = this;
    const { target, request } = edge;
    if (!target?.file) {
      const access = interop.access(edge);
      return 'code' in access ? undefined : access;
    }
    const compiled = target.facts?.exports.compiled ?? false;
    if (!state.endsAsModule(target) && !(target.compilesImports && target.facts?.esExports.names.size)) {
      return target.facts?.exports.named && !target.facts.esSyntax
        ? interop.commonJsAccess(edge, target.path)
        : { ...DEFAULT_ONLY, compiled };
    }
    if (!state.endsAsModule(target))
      return {
        ...DEFAULT_ONLY,
        names: new Set(keysInUse(edge).filter((key) => key !== 'default')),
        compiled: true,
      };

    const plan = shapes.planOf(target);
    const names = shapes.namesOf(target);
    if (names)
      return {
        whole: plan.shape === 'named' && plan.withDefault && holdsObject(edge) ? 'default' : 'namespace',
        names: new Set(keysInUse(edge).filter((key) => names.has(key))),
        receiverless: true,
        compiled,
      };
    if (plan.shape !== 'none')
      return {
        ...DEFAULT_ONLY,
        names: new Set(request.import ? keysInUse(edge).filter((key) => key !== 'default') : []),
        compiled,
      };
    return this.accessToConverted(edge, target);
  }

  /** The target has ES exports already. */
  private accessToConverted(edge: Edge, target: Module): Access {
    const { exportNames } = this.state.program;
    const { usage, require: site } = edge.request;
    const own = target.facts?.esExports;
    const hasStar = target.edges.some(({ request }) => request.import?.star);
    const names =
      hasStar && !isTypeScript(target.path)
        ? exportNames.namesOf(target.path)
        : hasStar
          ? new Set([...(own?.names ?? []), ...keysInUse(edge)])
          : (own?.names ?? new Set<string>());
    // Halfway through a migration, a require of a default export still means what module.exports was.
    const halfway = target.format === 'commonjs' && !isTypeScript(target.path);
    const lacksKey = [...usage.reads].some((key) => !names.has(key)) || usage.writes.size > 0;
    const meansDefault =
      site !== undefined &&
      !site.interop &&
      !usage.reads.has('default') &&
      (usage.called || (halfway && (usage.whole || lacksKey)));
    return meansDefault && names.has('default')
      ? DEFAULT_ONLY
      : accessToModule(edge, names, own?.aliasesDefault ?? false);
  }

  private needsInterop(edge: Edge, access: Access): boolean {
    const { request, from, target, resolution } = edge;
    const { names = [], namespace } = request.import ?? {};
    const isModule = target?.file
      ? this.state.endsAsModule(target) && this.shapes.planOf(target).shape !== 'value'
      : access.whole === 'namespace';
    if (resolution.kind === 'missing' || (!target && resolution.kind === 'file' && !isJson(edge)))
      return false;
    const used = names.filter(importsValue);
    if (isModule)
      return (
        from.compilesImports &&
        !target?.file &&
        used.some(({ key }) => key === 'default') &&
        !this.hasDefaultExport(edge)
      );
    if (
      used.some(({ key }) => key !== 'default' && key !== 'module.exports' && !access.names.has(key)) &&
      (from.compilesImports || resolution.kind !== 'core')
    )
      return true;
    if (!from.compilesImports && !isJson(edge)) return false;
    const { whole, writes, reads } = request.usage;
    if (namespace !== undefined)
      return (
        whole ||
        writes.size > 0 ||
        target?.file !== undefined ||
        [...reads].some((key) => !access.names.has(key))
      );
    return (
      access.compiled === true &&
      used.some(({ key, readsDefault }) => key === 'default' && !readsDefault) &&
      !access.names.has('default')
    );
  }

  private hasDefaultExport({ request, from }: Edge): boolean {
    const { project, exportNames } = this.state.program;
    const imported = project.resolver.resolve(request.specifier ?? '', from.path, 'import');
    return imported.kind !== 'file' || exportNames.hasDefault(imported.path);
  }

  /** The last files that required this ES module are being converted. */
  private dropsAlias(module: Module): boolean {
    const { state } = this;
    const { roles } = state.program;
    if (state.eligibility.get(module) !== 'module' || !module.facts?.esExports.aliasesDefault) return false;
    const requires = module.incoming.filter(({ request }) => request.via === 'require');
    const unseen = roles.public.has(module) || roles.computed.has(module) || roles.handedOut.has(module);
    return (
      state.active.has('require-to-import') &&
      !unseen &&
      requires.length > 0 &&
      requires.every((edge) => !state.staysRequire(edge))
    );
  }

  private isShared(name: string, home: Module): boolean {
    this.mentioners ??= groupBy(
      this.state.modules.flatMap((module) =>
        [...(module.facts?.names.globals ?? [])].map((global) => ({ module, global })),
      ),
      ({ global }) => global,
    );
    const viaObject = new RegExp(
      `\\b(global|globalThis|window|self|root)(\\.|\\[['"])${namePattern(name)}\\b`,
    );
    const others = this.mentioners.get(name)?.filter(({ module }) => module !== home) ?? [];
    return (
      name in globalThis ||
      LOOKED_FOR.test(name) ||
      others.length > 0 ||
      this.state.modules.some(({ text }) => text.includes(name) && viaObject.test(text))
    );
  }
}
