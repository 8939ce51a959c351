// The first verdict on each file: whether it is ours to convert, and whether anything in or about it rules that out.
import { basename } from 'node:path';
import type { Facts } from '../../analyze/facts.js';
import { reachable } from '../../base/collections.js';
import { isDeclarationFile, isTypeScript } from '../../base/paths.js';
import type { DiagnosticCode, Reason } from '../../diagnostics/index.js';
import { isJson } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { matcher } from '../../project/selection.js';
import { configKind, isFixture } from '../../tools/configs.js';
import { looksBundled } from '../../tools/packages.js';
import type { Eligibility, PlanState } from '../state.js';

/** A file with ES syntax runs as strict code already, so the other obstacles change nothing in it. */
const NOT_IN_MODULES: ReadonlySet<DiagnosticCode> = new Set([
  'module-object',
  'late-exports',
  'top-level-return',
  'sloppy-syntax',
]);

function initialEligibility(module: Module): Eligibility {
  const { file, facts, format, path } = module;
  if (!file || file.frozen) return 'skipped';
  if (format === 'module' && facts) {
    // Under "type": "module", a universal wrapper takes its other branch, unless the project is halfway through a migration.
    const awaited =
      !facts.esSyntax &&
      module.incoming.some(({ request }) => request.via === 'require' || request.import?.names.length);
    if (facts.commonJs === 'none' || (facts.commonJs === 'guarded' && !awaited)) return 'module';
  }
  const isConvertible = module.problem?.code !== 'parse-error' && module.problem?.code !== 'not-text';
  return file.selected && isConvertible && (file.named || !/\.c[jt]s$/.test(path)) ? 'convert' : 'skipped';
}

function configCause({ program }: PlanState, module: Module): Reason | undefined {
  const kind = configKind(basename(module.path));
  if (!kind || kind.modulesSince === 0) return undefined;
  const major = program.project.packages.majorOf(kind.tool, module.package);
  if ((major ?? 0) >= kind.modulesSince) return undefined;
  const reader = major === undefined || kind.modulesSince === Infinity ? kind.tool : `${kind.tool} ${major}`;
  return { code: 'commonjs-config', message: `${reader} reads this config as CommonJS.` };
}

function textCause({ program }: PlanState, module: Module): Reason | undefined {
  const { roles } = program;
  const readers = [
    ...(roles.namings.get(module) ?? [])
      .filter(({ string }) => /^readFile(Sync)?$/.test(string.callee ?? ''))
      .map(({ holder }) => holder),
    ...module.incoming
      .filter(
        ({ from, request }) =>
          request.via === 'resolve' &&
          /readFile(Sync)?\(\s*$/.test(from.text.slice(Math.max(0, request.start - 30), request.start)),
      )
      .map(({ from }) => from),
  ];
  if (readers[0] && module.facts?.commonJs !== 'none')
    return { code: 'read-as-text', message: `${readers[0].name} reads this file as text.` };
  const unreached =
    module.incoming.length === 0 &&
    !roles.namings.has(module) &&
    !roles.computed.has(module) &&
    !roles.handedOut.has(module);
  const usesProject = module.edges.some(({ target }) => target?.file && !isFixture(target.name));
  return unreached && !usesProject && isFixture(module.name)
    ? { code: 'read-as-text', message: 'Nothing loads this fixture, so a test probably reads its text.' }
    : undefined;
}

/** Sloppy code may assign to a frozen export without noticing. */
function frozenWriteCause(module: Module): Reason | undefined {
  const edge = module.facts?.strict.sloppy
    ? module.edges.find(
        (one) =>
          one.request.usage.writes.size > 0 &&
          !isJson(one) &&
          one.target?.file &&
          one.target.facts?.exports.frozen,
      )
    : undefined;
  return (
    edge && {
      code: 'sloppy-assignment',
      at: edge.request.start,
      message: `The file assigns to a property of ${edge.target?.name}, which is frozen.`,
    }
  );
}

function browserCause({ program }: PlanState, { facts }: Module): Reason | undefined {
  const [use] =
    program.settings.target === 'browser' ? [...(facts?.locations ?? []), ...(facts?.mainChecks ?? [])] : [];
  return (
    use && {
      code: 'not-for-browser',
      at: use.start,
      message: 'The file asks for its own path or whether it was started, which only Node can tell.',
    }
  );
}

function ownCause(state: PlanState, module: Module): Reason | undefined {
  const { problem, facts } = module;
  if (problem) return problem;
  const [obstacle] = facts?.keepReasons ?? [];
  if (obstacle) return obstacle;
  if ((/[.-]min\.js$/.test(module.path) || looksBundled(module.text)) && facts?.commonJs !== 'none') {
    return {
      code: 'bundled-file',
      message: 'The file is a bundle or a minified copy, which nobody edits and a script tag may load.',
    };
  }
  const { roles, settings } = state.program;
  if (settings.target === 'node18' && roles.public.has(module) && !roles.scripts.has(module)) {
    return {
      code: 'public-on-node18',
      message: 'Consumers require this file, and Node 18 cannot require an ES module.',
    };
  }
  return (
    configCause(state, module) ??
    textCause(state, module) ??
    frozenWriteCause(module) ??
    browserCause(state, module)
  );
}

/** A script tag for such a file is the entry of a bundler, since no browser could run it as it is. */
const needsBundler = ({ commonJs, requests, exports }: Facts): boolean =>
  commonJs === 'plain' &&
  (requests.some(({ timing }) => timing === 'eager') ||
    exports.single !== undefined ||
    Boolean(exports.named?.entries.length));

/** Leaves a file alone that a web page loads, or that has ES syntax and so cannot be kept. Returns whether it did. */
function setAside(state: PlanState, module: Module): boolean {
  const { facts } = module;
  const page = state.program.roles.inPages.get(module);
  const blocker = facts?.keepReasons.find(({ code }) => NOT_IN_MODULES.has(code));
  if (facts?.esSyntax && blocker && !isTypeScript(module.path))
    state.note(module, { ...blocker, code: 'mixed-syntax' });
  else if (page && facts && !facts.esSyntax && !needsBundler(facts)) {
    state.note(module, {
      code: 'browser-script',
      message: `${page} serves or loads this file as a classic script, so it is left as it is.`,
    });
    state.pins.set(module, `${page} loads it`);
  } else return false;
  state.eligibility.set(module, 'skipped');
  return true;
}

/** Whether a package's entry reads a field of the main module, and nowhere tests whether there is one. */
function needsMainModule(module: Module): boolean {
  const uses = module.says(/\.main/)
    ? (module.text.match(/(?<!\w)(require\.main|process\.mainModule)\b.?/g) ?? [])
    : [];
  return uses.length > 0 && uses.every((use) => use.endsWith('.'));
}

/** A program that starts as an ES module has no `require.main`, and runs promise callbacks before `process.nextTick`. */
function keepStarters(state: PlanState): void {
  const { loadEffects, roles } = state.program;
  const users = (module: Module): Module[] => module.incoming.map(({ from }) => from);
  const starts = (module: Module): boolean =>
    roles.mayStart(module) || (roles.public.has(module) && module.facts?.exports.references.length === 0);
  for (const module of state.modules) {
    const use = module.facts?.requireApi.find(({ member }) => member === 'main' || member === 'mainModule');
    const asking = module.edges.find(({ target }) => target && !target.file && needsMainModule(target));
    for (const starter of (use ?? asking) ? [...reachable([module], users)].filter(starts) : []) {
      const reader = use ? (starter === module ? 'The file' : module.name) : asking?.request.specifier;
      const at = starter === module ? (use?.at ?? asking?.request.start) : 0;
      state.keep(starter, {
        code: 'main-module',
        at,
        message: `${reader} reads the main module, which an ES module entry does not set.`,
      });
    }
  }

  const queuing = (queue: string): Set<Module> =>
    reachable(
      state.modules.filter((module) =>
        loadEffects.total(module).effects.some(({ scope, key }) => scope === 'queue' && key === queue),
      ),
      (module) => module.incoming.filter(({ request }) => request.timing !== 'lazy').map(({ from }) => from),
    );
  const ticking = state.modules.some(({ text }) => text.includes('nextTick'))
    ? queuing('tick')
    : new Set<Module>();
  for (const module of ticking.size > 0 ? queuing('promise') : []) {
    if (!ticking.has(module) || !starts(module)) continue;
    const message =
      'While it loads, the program queues both a nextTick and a promise callback. An ES module entry runs them in the other order.';
    state.keep(module, {
      code: 'tick-order',
      at: Math.max(0, module.text.indexOf('process.nextTick')),
      message,
    });
  }
}

/** `forced` are the files that an earlier attempt found at fault. */
export function decideEligibility(state: PlanState, forced: ReadonlyMap<string, Reason>): void {
  const { settings } = state.program;
  const requested = matcher(settings.keep, settings.cwd);
  for (const module of state.modules) state.eligibility.set(module, initialEligibility(module));
  for (const module of state.modules) {
    if (module.file?.selected && !module.file.frozen && module.problem && !state.converts(module))
      state.notes.push(module.problem);
    if (!state.converts(module) || setAside(state, module)) continue;
    const order = requested(module.path)
      ? ({ code: 'kept-by-request', message: 'The file matches --keep.' } as const)
      : forced.get(module.path);
    const cause = order ?? (isDeclarationFile(module.path) ? undefined : ownCause(state, module));
    if (!cause || state.keep(module, cause) || !order) continue;
    state.eligibility.set(module, 'skipped');
    state.note(module, {
      code: 'mixed-syntax',
      message: `${order.message} It has ES syntax, so it is left as it is.`,
    });
  }
  keepStarters(state);
}

/** The script that a declaration file describes. */
export const describedBy = ({ program }: PlanState, { path }: Module): Module | undefined =>
  isDeclarationFile(path) ? program.graph.scriptAt(path.replace(/\.d\.([cm]?)ts$/, '.$1js')) : undefined;

/** A declaration file has the format of its script. */
export function followScripts(state: PlanState): void {
  for (const module of state.converting()) {
    const script = describedBy(state, module);
    if (script && !state.endsAsModule(script)) state.eligibility.set(module, 'skipped');
  }
}
