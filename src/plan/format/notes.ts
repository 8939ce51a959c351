// Reads the layout. Tells the owner of the files that it moves or leaves behind.
import { dirname } from 'node:path';
import { isInside } from '../../base/paths.js';
import { type Finding, findingIn, reason } from '../../diagnostics/index.js';
import { realPath } from '../../project/disk.js';
import { isScript } from '../../project/source-file.js';
import type { PlanState } from '../state.js';
import type { Layout } from './module-format.js';

export function layoutNotes(state: PlanState, { renames, markers, stranded }: Layout): Finding[] {
  const { project, graph } = state.program;
  const outside = state.modules.filter(
    (module) =>
      state.eligibility.get(module) === 'skipped' && !module.file?.selected && renames.has(module.path),
  );
  const marked = markers
    .filter(({ format }) => format === 'commonjs')
    .flatMap(({ file }): Finding[] => {
      const below = project.scriptsBelow(dirname(file));
      const frozen = below.find((script) => script.frozen);
      const first = frozen ?? below.find(({ selected }) => !selected);
      const why = reason(frozen ? 'markedFrozen' : 'markedOutsidePaths', {
        folder: project.nameOf(dirname(file)),
      });
      return first ? [state.finding(graph.moduleAt(first.path), why)] : [];
    });
  return [
    ...outside.map((module) =>
      state.finding(
        module,
        reason('renamedOutsidePaths', { name: project.nameOf(renames.get(module.path)?.to ?? '') }),
      ),
    ),
    ...marked,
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
