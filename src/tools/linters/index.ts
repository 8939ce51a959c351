import type { Tool } from '../tool.js';
import { commitlint } from './commitlint.js';
import { eslint } from './eslint/index.js';
import { lintStaged } from './lint-staged.js';
import { prettier } from './prettier.js';
import { stylelint } from './stylelint.js';

export const LINTERS: readonly Tool[] = [eslint, prettier, commitlint, stylelint, lintStaged];
