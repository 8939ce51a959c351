// The registry. Where two tools answer the same question, the earlier one is heard.
import { BUNDLERS } from './bundlers/index.js';
import { COMPILERS } from './compilers/index.js';
import { HOSTS } from './hosts/index.js';
import { LIBRARIES } from './libraries/index.js';
import { LINTERS } from './linters/index.js';
import { TESTING } from './testing/index.js';
import type { Tool } from './tool.js';
import { UNKNOWN } from './unknown/index.js';

export const TOOLS: readonly Tool[] = [
  ...TESTING,
  ...COMPILERS,
  ...LINTERS,
  ...BUNDLERS,
  ...HOSTS,
  ...LIBRARIES,
  UNKNOWN,
];
