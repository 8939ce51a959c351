// The TypeScript files that must stay CommonJS for the compiler's sake.
import { importsValue } from '../../../analyze/facts.js';
import { reachable } from '../../../base/collections.js';
import { components } from '../../../base/components.js';
import { isDeclarationFile, isTypeScript } from '../../../base/paths.js';
import { reason } from '../../../diagnostics/index.js';
import { isStaticImport } from '../../../graph/edge.js';
import type { Edge, Module } from '../../../graph/module.js';
import { metadataNames } from '../../../program/packages/metadata.js';
import { emitsMetadata } from '../../../project/tsconfig.js';
import type { PlanView } from '../../tool.js';
import type { Compilation } from './setup.js';

const UPGRADE = { tool: 'TypeScript', upgrade: { package: 'typescript', version: '5.8' } };

/** The exports of the edge's target that decorator metadata reads while the importer loads. */
function recordedKeys({ program }: PlanView, { from, request, target }: Edge): string[] {
  if (request.via !== 'import' || !target?.file) return [];
  const candidates = (request.import?.names ?? []).filter(
    ({ usedAsType, typeOnly }) => usedAsType && !typeOnly,
  );
  const recorded = candidates.length > 0 ? metadataNames(program.project, from) : undefined;
  return candidates
    .filter(
      ({ local, key }) => recorded?.has(local) && !program.packages.declarations.isOnlyType(target.path, key),
    )
    .map(({ key }) => key);
}

/** The edge by which an index file passes the name on. */
const passingOn = ({ edges }: Module, key: string): Edge | undefined =>
  edges.find(
    ({ request: { import: site }, target }) =>
      site?.reexport &&
      (site.star ? target?.facts?.esExports.names.has(key) : site.names.some(({ local }) => local === key)),
  );

/**
 * In a cycle, CommonJS recorded `undefined` for a class that was not defined yet. An ES module throws.
 *
 *     class Book { @Relation(() => Author) author: Author }  with  class Author { @Relation(() => Book) books: Book[] }
 */
export function keepMetadataCycles(plan: PlanView, { config, files }: Compilation): void {
  if (!emitsMetadata(config)) return;
  const mayLoad = ({ edges }: Module): Module[] =>
    edges.flatMap(({ request, target }) =>
      request.via === 'import' && target && files.has(target) ? target : [],
    );
  const loads = ({ edges }: Module): Module[] =>
    edges.flatMap((edge) =>
      edge.target && files.has(edge.target) && (isStaticImport(edge) || recordedKeys(plan, edge).length > 0)
        ? edge.target
        : [],
    );
  // An index that lists the class before its user has defined it by then.
  const isDefinedEarlier = (user: Module, index: Module, key: string): boolean => {
    const edge = passingOn(index, key);
    const before = index.edges
      .slice(0, edge ? index.edges.indexOf(edge) + 1 : 0)
      .flatMap(({ target }) => target ?? []);
    return edge !== undefined && !reachable(before, loads).has(user);
  };

  // Metadata is looked for only where imports run in a circle at all.
  const circular = components([...files], mayLoad)
    .filter((members) => members.length > 1)
    .flat();
  for (const members of components(circular, loads).filter(({ length }) => length > 1)) {
    const readsTooEarly = (edge: Edge): boolean =>
      members.some(
        (member) =>
          member === edge.target &&
          recordedKeys(plan, edge).some((key) => !isDefinedEarlier(edge.from, member, key)),
      );
    const edge = members.flatMap(({ edges }) => edges).find(readsTooEarly);
    if (!edge?.target) continue;
    const why = reason('metadataInCycle', { file: edge.from.name, target: edge.target.name });
    for (const member of members)
      plan.keep(
        member,
        member === edge.from ? { ...why, at: edge.request.start } : { ...why, causedBy: edge.from.path },
      );
  }
}

/** Before 5.8, a CommonJS file may not name an ES module at all, not even for its types. */
export function keepImportedByCommonJs(plan: PlanView, { config, files }: Compilation): void {
  const isChecked = ({ path }: Module): boolean =>
    isTypeScript(path) ? !isDeclarationFile(path) : config.options.checkJs === true;
  const pending = [...files].filter(isChecked);
  for (const module of pending) {
    const requires = ({ request }: Edge): boolean =>
      plan.endsAsModule(module)
        ? request.require?.declarator?.declaration.kind === 'import'
        : /^(require|import|type)$/.test(request.via);
    const why = {
      ...reason('compilerRefusesRequire', { file: module.name }),
      ...UPGRADE,
      causedBy: module.path,
    };
    for (const edge of module.edges.filter(requires)) {
      const isLifted = plan.endsAsModule(module) && !plan.staysRequire(edge);
      if (edge.target && !isLifted && plan.keep(edge.target, why) && isChecked(edge.target))
        pending.push(edge.target);
    }
  }
}

/** Before 4.7, a compilation has one format. Nor does the compiler know where Node puts the default of a compiled package. */
export function keepAllOrNone(plan: PlanView, { files }: Compilation): void {
  const sources = [...files].filter(
    ({ path, compilesImports }) => compilesImports && !isDeclarationFile(path),
  );
  const takesInnerDefault = ({ request, target }: Edge): boolean =>
    request.import?.names.some((name) => name.key === 'default' && importsValue(name)) === true &&
    target !== undefined &&
    !target.file &&
    plan.program.exportNames.isCompiled(target.path);
  const blocker = sources.find((module) => !plan.converts(module) || module.edges.some(takesInnerDefault));
  if (!blocker) return;
  const why = { ...reason('compilerHasOneFormat', { file: blocker.name }), ...UPGRADE };
  for (const module of sources)
    plan.keep(module, module === blocker ? why : { ...why, causedBy: blocker.path });
}
