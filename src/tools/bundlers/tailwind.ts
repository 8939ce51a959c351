import type { Tool } from '../tool.js';
export const tailwind: Tool = {
  name: 'tailwindcss',
  docs: 'https://v3.tailwindcss.com/docs/configuration',
  configs: [{ name: /^tailwind\.config\.js$/, how: 'require', takesModules: '>=3.3', findsRenamed: '>=2' }],
};
