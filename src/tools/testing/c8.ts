import type { Tool } from '../tool.js';

/** It measures through V8, and so takes either format. */
export const c8: Tool = {
  name: 'c8',
  docs: 'https://github.com/bcoe/c8#readme',
};
