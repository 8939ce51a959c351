import type { Tool } from '../tool.js';
export const next: Tool = {
  name: 'next',
  docs: 'https://nextjs.org/docs/app/api-reference/config/next-config-js',
  configs: [{ name: /^next\.config\.js$/, how: 'import', findsRenamed: false }],
};
