import type { Tool } from '../tool.js';
import { grunt } from './grunt.js';
import { gulp } from './gulp.js';
import { knex } from './knex.js';
import { node } from './node.js';
import { pm2 } from './pm2.js';

export const HOSTS: readonly Tool[] = [node, grunt, gulp, knex, pm2];
