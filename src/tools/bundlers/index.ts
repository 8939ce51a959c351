import type { Tool } from '../tool.js';
import { next } from './next.js';
import { postcss } from './postcss.js';
import { rollup } from './rollup.js';
import { tailwind } from './tailwind.js';
import { vite } from './vite.js';
import { webpack } from './webpack.js';

export const BUNDLERS: readonly Tool[] = [webpack, rollup, vite, next, postcss, tailwind];
