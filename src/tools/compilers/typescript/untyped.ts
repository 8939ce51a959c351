// TypeScript types a `require()` call as `any`, but refuses an import that it has no declarations for.
import { dirname } from 'node:path';
import { isInside, isTypeScript, packageNameOf } from '../../../base/paths.js';
import type { Edge } from '../../../graph/module.js';
import { typesSpecifierOf } from '../../../program/packages/declarations.js';
import { realPath } from '../../../project/disk.js';
import type { Project } from '../../../project/index.js';
import type { Tsconfig } from '../../../project/tsconfig.js';
import { majorOf, versionInUse } from '../../../project/versions.js';

type Options = Tsconfig['options'];

const importsJson = (options: Options, { from }: Edge, file: string): boolean =>
  options.resolveJsonModule === true && isInside(String(options.rootDir ?? dirname(from.path)), file);

function packageHasTypes(project: Project, { from, request, target }: Edge): boolean {
  const typesPackage = typesSpecifierOf(packageNameOf(request.specifier ?? ''));
  return (
    /"(types|typings)"\s*:/.test(target?.package.text ?? '') ||
    project.packages.installed(typesPackage, dirname(from.path)) !== undefined
  );
}

/** `strict` is on by default from TypeScript 6. */
function refusesImplicitAny(project: Project, options: Options, { from }: Edge): boolean {
  const major = majorOf(versionInUse(project.packages, 'typescript', from.package)?.version) ?? 6;
  return Boolean(options.noImplicitAny ?? options.strict ?? major >= 6);
}

/** `import x = require()` is checked as an import already, and a bare require has no value to check. */
const isPlainRequire = ({ request: { require: site } }: Edge): boolean =>
  site?.declarator?.declaration.kind !== 'import' && !site?.bare;

export function isUntyped(project: Project, edge: Edge): boolean {
  const { from, resolution, target } = edge;
  const options = isTypeScript(from.path) ? project.tsconfigOf(from.path)?.options : undefined;
  if (!options || !isPlainRequire(edge) || resolution.kind !== 'file') return false;
  if (resolution.path.endsWith('.json')) return !importsJson(options, edge, resolution.path);
  if (isTypeScript(target?.path ?? '') || realPath(`${resolution.path.replace(/\.[cm]?js$/, '')}.d.ts`))
    return false;
  if (target?.file) return options.allowJs !== true;
  return !packageHasTypes(project, edge) && refusesImplicitAny(project, options, edge);
}
