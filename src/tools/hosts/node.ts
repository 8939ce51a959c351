import type { Tool } from '../tool.js';
export const node: Tool = {
  name: 'Node',
  docs: 'https://nodejs.org/api/esm.html',
  detect: (setup, { settings }) => (settings.target === 'node18' ? { ...setup, version: '18' } : undefined),
  readers: (setup) => [
    { how: 'run', reads: (module) => module.package === setup.package, lacks: ['import-attributes'] },
  ],
};
