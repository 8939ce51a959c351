// Reads the layout. Tells the owner of the files that it moves or leaves behind.
import { dirname } from 'node:path';
import { isInside } from '../../base/paths.js';
import { type Finding, findingIn, reason } from '../../diagnostics/index.js';
import { realPath } from '../../project/disk.js';
import type { Package } from '../../project/packages.js';
import { isScript } from '../../project/source-file.js';
import type { MarkerPlan } from '../plan.js';
import type { PlanState } from '../state.js';
import type { Layout } from './module-format.js';
import type { Want } from './wants.js';
import { writtenScripts } from './written-scripts.js';

function markerNote(state: PlanState, { file }: MarkerPlan): Finding[] {
  const { project, graph } = state.program;
  const below = project.scriptsBelow(dirname(file));
  const frozen = below.find((script) => script.frozen);
  const first = frozen ?? below.find(({ selected }) => !selected);
  const why = reason(frozen ? 'markedFrozen' : 'markedOutsidePaths', {
    folder: project.nameOf(dirname(file)),
  });
  return first ? [state.finding(graph.moduleAt(first.path), why)] : [];
}

/** Says which file keeps `"type": "module"` from the package. */
function untypedNote(state: PlanState, owner: Package, { path, module }: Want): Finding[] {
  const { project } = state.program;
  const [place, file] = [owner.text === undefined ? module?.path : owner.file, project.nameOf(path)];
  if (place === undefined) return [];
  if (module && !module.file?.frozen) {
    const pin = state.pinOf(module);
    return pin ? [findingIn(place, reason('untypedForFixedName', { file, pin }))] : [];
  }
  const why = project.submodules.some((folder) => isInside(folder, path)) ? 'submodule' : 'output';
  return [findingIn(place, reason('untypedPackage', { file, why }))];
}

export function layoutNotes(state: PlanState, { renames, markers, stranded, untyped }: Layout): Finding[] {
  const { project } = state.program;
  const outside = state.modules.filter(
    (module) =>
      state.eligibility.get(module) === 'skipped' && !module.file?.selected && renames.has(module.path),
  );
  return [
    ...outside.map((module) =>
      state.finding(
        module,
        reason('renamedOutsidePaths', { name: project.nameOf(renames.get(module.path)?.to ?? '') }),
      ),
    ),
    ...markers
      .filter(({ format }) => format === 'commonjs' || format === 'none')
      .flatMap((one) => markerNote(state, one)),
    ...[...untyped].flatMap(([owner, anchor]) => untypedNote(state, owner, anchor)),
    ...writtenScripts(state, state.modules)
      .filter(({ path }) =>
        markers.some(({ file, format }) => format === 'commonjs' && isInside(dirname(file), path)),
      )
      .map(({ writer, at, path }) =>
        state.finding(writer, { ...reason('writesCommonJs', { folder: project.nameOf(dirname(path)) }), at }),
      ),
    ...stranded
      .filter(({ file }) => file?.frozen ?? !file?.selected)
      .map((module) => state.finding(module, reason('strandedCommonJs'))),
  ];
}

export function linkNotes({ program: { project } }: PlanState): Finding[] {
  return project.tree.links.flatMap((link): Finding[] => {
    const real = realPath(link);
    const leaves = real !== undefined && !isInside(project.root, real) && !link.endsWith('node_modules');
    const matters = leaves && project.selection.includes(link) && (isScript(link) || !/\.\w+$/.test(link));
    return matters ? [findingIn(link, reason('linkLeavesProject'))] : [];
  });
}
