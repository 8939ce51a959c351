import { isTypeScript } from '../../../base/paths.js';
import { reason } from '../../../diagnostics/index.js';
import type { Tool } from '../../tool.js';
import { configureTypeScript } from './configure.js';
import { isUntyped } from './untyped.js';
export const typescript: Tool = {
  name: 'TypeScript',
  package: 'typescript',
  commands: ['tsc'],
  docs: 'https://www.typescriptlang.org/docs/handbook/modules/reference.html',
  detect: (setup, { project }, inUse) =>
    inUse || project.tsconfigs.some(({ file }) => project.packages.ownerOf(file) === setup.package)
      ? setup
      : undefined,
  readers: (_, { program: { project } }) => [
    {
      how: 'run',
      reads: ({ path }) =>
        isTypeScript(path) && /^es(3|5|6|201[56])$/i.test(String(project.tsconfigOf(path)?.options.target)),
      lacks: ['top-level-await'],
    },
  ],
  hooks: (_, { program: { project } }) => ({
    refusesImport: (edge) =>
      isUntyped(project, edge)
        ? reason('importHasNoTypes', { specifier: edge.request.specifier })
        : undefined,
  }),
  configure: configureTypeScript,
};
