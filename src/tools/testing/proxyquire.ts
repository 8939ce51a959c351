import type { Tool } from '../tool.js';
export const proxyquire: Tool = {
  name: 'proxyquire',
  docs: 'https://github.com/thlorenz/proxyquire#readme',
  traits: [{ specifier: /^proxyquire$/, mocksRequire: { reach: 'module' } }],
};
