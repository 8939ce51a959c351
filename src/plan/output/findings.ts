// Reads the finished decisions. Gives the state of each file, and gathers all findings.
import { type Finding, findingIn, reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { isPublished } from '../../program/roles/index.js';
import { offsetOfField } from '../../project/packages.js';
import { versionInUse } from '../../project/versions.js';
import type { FileState } from '../../result.js';
import { packageOf } from '../../tools/detect.js';
import type { Layout } from '../format/module-format.js';
import { layoutNotes, linkNotes } from '../format/notes.js';
import { uninstalled } from '../packages/not-installed.js';
import type { PlanState } from '../state.js';
import { isOldBridge, requireApiFindings } from './remaining.js';

/** Whether the value that such code assigns to is a primitive or frozen is only known at run time. */
function strictNote(state: PlanState): Finding[] {
  const [first, ...more] = state
    .converting()
    .filter(({ facts }) => facts?.strict.assignsToArgument !== undefined);
  const at = first?.facts?.strict.assignsToArgument;
  return first
    ? [state.finding(first, { ...reason('assignsToArguments', { others: more.length }), at })]
    : [];
}

function deepImportNotes(state: PlanState): Finding[] {
  const { roles, settings } = state.program;
  const isBehindEntry = (module: Module): boolean =>
    !state.isPure(module) &&
    !roles.public.has(module) &&
    module.incoming.some(({ from }) => roles.public.has(from));
  const owners = new Set(
    state
      .converting()
      .filter(isBehindEntry)
      .map((module) => module.package),
  );
  return [...owners]
    .filter(
      (owner) => isPublished(owner) && owner.manifest.exports === undefined && settings.public.length === 0,
    )
    .map((owner) =>
      findingIn(owner.file, { ...reason('onlyEntryIsPublic'), at: offsetOfField(owner, ['name']) }),
    );
}

/** One note for all tools whose limits rest on a version that is not installed. */
function assumedVersions(state: PlanState): Finding[] {
  const { packages } = state.program.project;
  const assumed = state.tools.inUse.flatMap(({ tool, setup }) => {
    const source = versionInUse(packages, packageOf(tool), setup.package)?.source ?? 'installed';
    const hasLimits = tool.readers !== undefined || tool.configs !== undefined;
    return source !== 'installed' && hasLimits
      ? { name: tool.name, source, manifest: setup.package.file }
      : [];
  });
  const [first] = assumed;
  if (!first || state.converting().length === 0) return [];
  const source = assumed.every((one) => one.source === 'lock-file') ? 'lock-file' : 'range';
  return [
    findingIn(
      first.manifest,
      reason('versionsAssumed', { tools: [...new Set(assumed.map(({ name }) => name))], source }),
    ),
  ];
}

export function stateOf(state: PlanState, module: Module): FileState {
  const eligibility = state.eligibility.get(module) ?? 'skipped';
  if (eligibility !== 'convert') return eligibility;
  const bridged = module.edges.some(
    (edge) => state.bridges.has(edge) || (edge.request.via === 'require' && state.staysRequire(edge)),
  );
  return bridged || requireApiFindings(state, module).length > 0 ? 'bridged' : 'native';
}

export function collectFindings(state: PlanState, layout: Layout): Finding[] {
  return [
    ...state.reasons.values(),
    ...[...state.bridges].flatMap(([edge, finding]) => (isOldBridge(state, edge) ? [] : finding)),
    ...[...state.lifts.values()].flatMap((lift) => lift.finding ?? []),
    ...state.converting().flatMap((module) => requireApiFindings(state, module)),
    ...assumedVersions(state),
    ...state.notes,
    ...uninstalled(state),
    ...strictNote(state),
    ...layoutNotes(state, layout),
    ...deepImportNotes(state),
    ...linkNotes(state),
  ];
}
