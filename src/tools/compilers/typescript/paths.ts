// `nodenext` finds declarations by other rules than `node10` did. These changes to `paths` keep them found.
import { dirname } from 'node:path';
import { isRelative, relativePath } from '../../../base/paths.js';
import { isStaticImport } from '../../../graph/edge.js';
import type { Edge } from '../../../graph/module.js';
import { declaredRange } from '../../../project/packages.js';
import { emitsForNode, type Tsconfig } from '../../../project/tsconfig.js';
import type { PlanView } from '../../tool.js';
import type { Compilation } from './setup.js';

/** These apply `paths` when the program runs, and would load the declarations in place of the package. */
const RUNS_PATHS = [
  'tsx',
  'tsconfig-paths',
  'tsc-alias',
  'vite-tsconfig-paths',
  'tsconfig-paths-webpack-plugin',
];

const pathsOf = ({ options: { paths } }: Tsconfig): Record<string, unknown> =>
  typeof paths === 'object' && paths !== null ? (paths as Record<string, unknown>) : {};

/** `"*": ["node_modules/*"]` finds a package's JavaScript first, and so hides its `@types`. The compiler looks there anyway. */
export function catchAllWithoutNodeModules(config: Tsconfig): string[] | undefined {
  const all = [pathsOf(config)['*'] ?? []].flat().map(String);
  const others = all.filter((path) => !/(^|\/)node_modules\/\*$/.test(path));
  return others.length < all.length ? others : undefined;
}

/** By specifier, the declarations that `node10` found and that the package's `exports` hides. */
export function hiddenDeclarations(
  { program }: PlanView,
  { config, files }: Compilation,
): Map<string, string> {
  const { project, packages } = program;
  const hidden = new Map<string, string>();
  if (emitsForNode(config)) return hidden;
  const owner = project.packages.ownerOf(config.file);
  const runsPaths = RUNS_PATHS.some((name) => declaredRange(owner, name) !== undefined);
  const base = String(config.options.baseUrl ?? dirname(config.origins.paths ?? config.file));
  const isCandidate = (edge: Edge): boolean =>
    edge.from.compilesImports &&
    edge.resolution.kind !== 'core' &&
    !edge.target?.file &&
    (edge.request.via === 'type' || (edge.request.via === 'import' && !(runsPaths && isStaticImport(edge))));
  for (const { from, request } of [...files].flatMap(({ edges }) => edges.filter(isCandidate))) {
    const { specifier = '.' } = request;
    if (
      isRelative(specifier) ||
      specifier in pathsOf(config) ||
      packages.declarations.fileOf(specifier, from.path)
    )
      continue;
    const file = project.resolver.resolveAs('classicTypes', specifier, from.path);
    if (file) hidden.set(specifier, relativePath(base, file).replace(/^(?!\.\.\/)/, './'));
  }
  return hidden;
}
