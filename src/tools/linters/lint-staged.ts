import type { Tool } from '../tool.js';
export const lintStaged: Tool = {
  name: 'lint-staged',
  docs: 'https://github.com/lint-staged/lint-staged#configuration',
  configs: [{ name: /^(\.lintstagedrc|lint-staged\.config)\.js$/, how: 'import', takesModules: '>=12' }],
};
