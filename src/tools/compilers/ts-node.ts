import { basename } from 'node:path';
import { isInside } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import { readText } from '../../project/disk.js';
import type { Project } from '../../project/index.js';
import { rewriteScripts } from '../../project/manifest-edits.js';
import { type Package, scriptsOf } from '../../project/packages.js';
import { findingNear } from '../support/findings.js';
import type { Tool } from '../tool.js';
import { compiledSources } from './typescript/configure.js';

/** ts-node hooks into require by default, and into import only as a loader. */
const withTsNodeLoader = (script: string): string =>
  script
    .replace(/(?<=^|[&|;]\s*|=\S*\s+)ts-node(?=\s+[^-\s])/g, 'node --loader ts-node/esm')
    .replace(
      /(?<=\b(?:node|mocha)\b[^&|;]*\s)(?:-r|--require)[ =]ts-node\/register(?:\/transpile-only)?/g,
      '--loader=ts-node/esm',
    );

/** Whether the script still starts ts-node as a hook into require, in a form that `withTsNodeLoader` does not know. */
const keepsTsNodeHook = (script: string): boolean =>
  /(?<![\w./-])ts-node(-dev|-script|-transpile-only|\/register\S*)?(?=['"\s]|$)(?![^&|;]*\s--esm\b)/.test(
    withTsNodeLoader(script),
  );

const configWithHook = ({ tree }: Project, { folder }: Package): string | undefined =>
  [...tree.files].find(
    (file) =>
      /mocharc|mocha\.opts|nodemon\.json/.test(basename(file)) &&
      isInside(folder, file) &&
      readText(file)?.includes('ts-node/register'),
  );

export const tsNode: Tool = {
  name: 'ts-node',
  docs: 'https://typestrong.org/ts-node/docs/imports',
  traits: [{ specifier: /^ts-node([/-]register|$)/, changes: 'loader' }],
  detect: (setup, { project }, inUse) =>
    inUse ||
    scriptsOf(setup.package).some(([, script]) => script.includes('ts-node')) ||
    (project.tsconfigs.length > 0 && configWithHook(project, setup.package))
      ? setup
      : undefined,
  configure({ package: owner }, state) {
    if (!compiledSources(state).some((module) => module.package === owner)) return {};
    const findings = scriptsOf(owner)
      .filter(([, text]) => keepsTsNodeHook(text))
      .map(([script, text]) =>
        findingNear(owner.file, JSON.stringify(text), reason('scriptKeepsTsNodeHook', { script })),
      );
    const config = configWithHook(state.program.project, owner);
    if (config) findings.push(findingNear(config, 'ts-node/register', reason('configKeepsTsNodeHook')));
    return {
      findings,
      edits: [
        {
          file: owner.file,
          step: 'typescript',
          rewrite: (text) => text && rewriteScripts(text, withTsNodeLoader),
        },
      ],
    };
  },
};
