// Reads the tools' outputs, the roles and the markers. Sets aside the files that are not the owner's source, or that the owner has given a format.
import { dirname } from 'node:path';
import { formatLetterOf, isDeclarationFile, isInside, isTypeScript } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { saysGenerated } from '../../project/generated.js';
import type { Project } from '../../project/index.js';
import { isSignedMarker } from '../../project/markers.js';
import type { Package } from '../../project/packages.js';
import type { ToolOutput } from '../../tools/reader.js';
import { createdByRuns } from '../../write/created.js';
import { pageOf } from '../eligibility/text-readers.js';
import type { PlanState } from '../state.js';

const created = new WeakMap<Project, Set<string>>();

/** Whether a run of ours wrote the marker. One from before markers were signed is known by the journal alone. */
export function isOurMarker(project: Project, { file, text = '' }: Package): boolean {
  if (isSignedMarker(text)) return true;
  if (!created.has(project)) created.set(project, createdByRuns(project.root));
  return created.get(project)?.has(file) === true;
}

export const outputAround = ({ tools }: PlanState, path: string): ToolOutput | undefined =>
  tools.outputs.find((output) => isInside(output.path, path));

/** The script, or the file with the command, that writes the module under a name which it spells out. */
function generatorOf({ program: { roles, project } }: PlanState, module: Module): string | undefined {
  const command = roles.writtenByCommand.get(module);
  const writer = roles.writtenBy.get(module);
  // A script that reads the file too only patches it, as to set a version.
  if (writer && writer !== roles.readBy.get(module)) return writer.name;
  return command && project.nameOf(command);
}

/** A command writes it under a name for the web, and nothing loads it. */
export function isBrowserBuild({ program: { roles } }: PlanState, module: Module): boolean {
  const isLoaded = module.incoming.length > 0 || roles.public.has(module);
  return (
    roles.writtenByCommand.has(module) && !isLoaded && /[.-](min|umd|browser|web)\.js$/.test(module.path)
  );
}

/** The next build would undo a conversion. The file may be renamed only if its generator follows. */
function keepGenerated(state: PlanState, module: Module): boolean {
  if (pageOf(state, module) !== undefined) return false;
  const generator = generatorOf(state, module);
  const isOutput = outputAround(state, module.path) !== undefined;
  if (generator === undefined && !isOutput && !saysGenerated(module.text)) return false;
  if (isBrowserBuild(state, module)) {
    state.pin(module, { why: 'generated' });
    state.skip(module);
    return true;
  }
  if (generator === undefined) state.pin(module, { why: 'generated' });
  const isCommonJs = module.facts?.commonJs !== 'none' && (generator !== undefined || !isOutput);
  if (!isCommonJs || !state.keep(module, reason('generatedFile', { generator }))) state.skip(module);
  return true;
}

/** A package.json of the owner's that says `"type": "commonjs"` holds, unless the paths lead into its folder. */
function keepUnderOwnersMarker(state: PlanState, module: Module): void {
  const { project } = state.program;
  const scope = project.packages.scopeOf(dirname(module.path));
  if (!scope?.isMarker || scope === module.package || module.format !== 'commonjs') return;
  const isAskedFor = project.selection.folders.some((folder) => isInside(scope.folder, folder));
  if (isAskedFor || formatLetterOf(module.path) || isOurMarker(project, scope)) return;
  state.keep(module, reason('ownersMarker', { marker: project.nameOf(scope.file) }));
}

export function setAsideOthersFiles(state: PlanState): void {
  for (const module of state.converting()) {
    // To name a file by itself is to claim it. TypeScript is source, whoever wrote it, and declarations follow their scripts.
    if (module.file?.named || state.program.project.lone !== undefined || isDeclarationFile(module.path))
      continue;
    if (isTypeScript(module.path) || !keepGenerated(state, module)) keepUnderOwnersMarker(state, module);
  }
}
