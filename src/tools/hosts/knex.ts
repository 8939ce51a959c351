import type { Tool } from '../tool.js';
export const knex: Tool = {
  name: 'knex',
  docs: 'https://knexjs.org/guide/migrations.html',
  configs: [{ name: /^knexfile\.js$/, how: 'require', findsRenamed: false }],
};
