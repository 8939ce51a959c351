import { basename } from 'node:path';
import { isAmong, versionInUse } from '../../project/versions.js';
import type { Tool } from '../tool.js';
const CONFIG_NAME = /^(\.postcssrc|postcss\.config)\.js$/;

export const postcss: Tool = {
  name: 'postcss-cli',
  commands: ['postcss'],
  docs: 'https://github.com/postcss/postcss-load-config#readme',
  configs: [{ name: CONFIG_NAME, how: 'require', takesModules: '>=11' }],
  // Old loaders look for the config under `.js` alone, and would build without its plugins.
  readers({ package: owner }, { program: { project } }) {
    const isOld = (name: string, versions: string): boolean =>
      isAmong(versionInUse(project.packages, name, owner)?.version, versions);
    const fixedName =
      isOld('postcss-loader', '<5') ||
      isOld('postcss-load-config', '<3') ||
      isOld('next', '<12') ||
      isOld('@vue/cli-service', '<5');
    return [
      {
        how: 'require',
        reads: (module) => module.package === owner && CONFIG_NAME.test(basename(module.path)),
        fixedName,
      },
    ];
  },
};
