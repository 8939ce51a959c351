import { dirname } from 'node:path';
import { isInside, isTypeScript, packageNameOf } from '../../../base/paths.js';
import type { Edge } from '../../../graph/module.js';
import { realPath } from '../../../project/disk.js';
import type { Project } from '../../../project/index.js';
import { majorOf, versionInUse } from '../../../project/versions.js';
/** TypeScript types a `require()` call as `any`, but refuses an import that it has no declarations for. */
export function isUntyped(project: Project, { from, request, resolution, target }: Edge): boolean {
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
      (majorOf(versionInUse(project.packages, 'typescript', from.package)?.version) ?? 6) >= 6,
    )
  );
}
