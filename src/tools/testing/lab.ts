import { declaredRange } from '../../project/packages.js';
import type { Tool } from '../tool.js';
import { findsRenamedTests } from './test-discovery.js';
export const lab: Tool = {
  name: '@hapi/lab',
  docs: 'https://hapi.dev/module/lab/api/',
  detect: (setup, _, inUse) => (inUse || declaredRange(setup.package, 'lab') ? setup : undefined),
  hooks: findsRenamedTests('lab', false),
};
