// What a run has to say about its paths: why they select nothing, and why files outside them change.
import { basename, join } from 'node:path';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Plan } from '../../plan/plan.js';
import type { Project } from '../../project/index.js';
import type { FileChange, OutsideChange } from '../../result.js';

export function whyNothingIsSelected(project: Project): Reason | undefined {
  const { scripts, selection } = project;
  const inPaths = scripts.filter(({ path }) => selection.includes(path));
  const selected = inPaths.filter((script) => script.selected);
  if (project.lone !== undefined || selected.some(({ frozen }) => !frozen)) return undefined;
  const [first] = selected;
  if (first) {
    const ignored = selected.filter(({ frozen }) => frozen === 'ignored').length;
    return reason('allFrozen', {
      ignored,
      others: selected.length - ignored,
      example: project.nameOf(first.path),
    });
  }
  if (inPaths.length > 0) return reason('allLeftOut', { files: inPaths.length });
  const namesDependency = selection.folders.some((path) =>
    project.nameOf(path).split('/').includes('node_modules'),
  );
  return namesDependency ? reason('allDependencies') : reason('noScripts', { outside: scripts.length });
}

export function changesOutside(
  project: Project,
  plan: Plan,
  changes: readonly FileChange[],
): OutsideChange[] {
  const markers = new Map(plan.markers.map(({ file, format }) => [file, format]));
  const typed = new Set(plan.packages.filter(({ setsType }) => setsType).map(({ file }) => file));
  const configs = new Set(plan.configEdits.filter(({ step }) => step !== 'renames').map(({ file }) => file));
  const whyOf = (file: string, { kind }: FileChange): OutsideChange['why'] => {
    const marked = markers.get(file);
    if (markers.has(file))
      return marked ? (marked === 'module' ? 'module-marker' : 'commonjs-marker') : 'marker-removed';
    if (typed.has(file)) return 'type';
    if (plan.renames.get(file)?.format === 'commonjs') return 'stays-commonjs';
    if (configs.has(file)) return 'tool';
    return kind === 'create' && basename(file) !== 'package.json' ? 'helper' : 'follows';
  };
  return changes.flatMap((change) => {
    const file = join(project.root, change.path);
    return project.selection.includes(file)
      ? []
      : { path: change.path, newPath: change.newPath, why: whyOf(file, change) };
  });
}
