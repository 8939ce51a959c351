import type { Tool } from '../tool.js';
import { browserify } from './browserify.js';
import { esbuild } from './esbuild.js';
import { ncc } from './ncc.js';
import { next } from './next.js';
import { postcss } from './postcss.js';
import { reactScripts } from './react-scripts.js';
import { rollup } from './rollup.js';
import { tailwind } from './tailwind.js';
import { vite } from './vite.js';
import { vueCli } from './vue-cli.js';
import { webpack } from './webpack.js';

export const BUNDLERS: readonly Tool[] = [
  webpack,
  rollup,
  esbuild,
  vite,
  browserify,
  ncc,
  next,
  vueCli,
  reactScripts,
  postcss,
  tailwind,
];
