import type { Tool } from '../tool.js';
import { electron } from './electron.js';
import { eleventy } from './eleventy.js';
import { fastifyAutoload, fastifyCli } from './fastify.js';
import { firebase } from './firebase.js';
import { githubAction } from './github-action.js';
import { grunt } from './grunt.js';
import { gulp } from './gulp.js';
import { hexo } from './hexo.js';
import { knex } from './knex.js';
import { lambda } from './lambda.js';
import { nodeConfig } from './node-config.js';
import { node } from './node/index.js';
import { pm2 } from './pm2.js';
import { sequelizeCli } from './sequelize-cli.js';
import { typeorm } from './typeorm.js';
import { vscode } from './vscode.js';

export const HOSTS: readonly Tool[] = [
  node,
  lambda,
  firebase,
  githubAction,
  pm2,
  electron,
  vscode,
  knex,
  sequelizeCli,
  typeorm,
  nodeConfig,
  eleventy,
  grunt,
  gulp,
  hexo,
  fastifyAutoload,
  fastifyCli,
];
