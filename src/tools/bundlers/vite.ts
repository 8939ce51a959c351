import type { Tool } from '../tool.js';
export const vite: Tool = {
  name: 'vite',
  docs: 'https://vite.dev/config/',
  configs: [{ name: /^vite\.config\.js$/, how: 'import' }],
};
