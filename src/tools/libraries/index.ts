import type { Tool } from '../tool.js';
import { corePatches } from './core-patches.js';
import { dotenv } from './dotenv.js';
import { helpers } from './helpers.js';
import { preloads } from './preloads.js';
import { requireHooks } from './require-hooks.js';
import { tracers } from './tracers.js';
import { workerPools } from './worker-pools.js';

export const LIBRARIES: readonly Tool[] = [
  dotenv,
  requireHooks,
  tracers,
  corePatches,
  helpers,
  workerPools,
  preloads,
];
