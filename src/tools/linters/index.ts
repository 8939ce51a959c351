import type { Tool } from '../tool.js';
import { biome } from './biome.js';
import { commitlint } from './commitlint.js';
import { editorconfig } from './editorconfig.js';
import { eslint } from './eslint/index.js';
import { jshint } from './jshint.js';
import { lintStaged } from './lint-staged.js';
import { prettier } from './prettier.js';
import { semistandard, standard } from './standard.js';
import { stylelint } from './stylelint.js';
import { xo } from './xo.js';

/** Where two of them set the same layout, the later one counts. */
export const LINTERS: readonly Tool[] = [
  editorconfig,
  eslint,
  standard,
  semistandard,
  xo,
  jshint,
  biome,
  prettier,
  commitlint,
  stylelint,
  lintStaged,
];
