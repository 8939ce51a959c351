import type { Tool } from '../tool.js';

export const borp: Tool = {
  name: 'borp',
  docs: 'https://github.com/mcollina/borp#readme',
  patternsIn: /(^|\/)\.borp\.ya?ml$/,
};
