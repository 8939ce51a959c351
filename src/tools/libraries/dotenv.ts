import type { Tool } from '../tool.js';

export const dotenv: Tool = {
  name: 'dotenv',
  docs: 'https://github.com/motdotla/dotenv#readme',
  traits: [
    { specifier: /^(dotenv(-[\w-]+)?|@dotenvx\/dotenvx|env2|node-env-file)(\/|$)/, changes: 'env' },
    { specifier: /^dotenv(-flow|-safe)?$/, sideEffectEntries: { config: '/config' } },
  ],
};
