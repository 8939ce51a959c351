// "Are the types wrong?" fails any package whose entry for `require` is an ES module, which is what a migration makes.
import { join } from 'node:path';
import type { Edit } from '../../base/edits.js';
import { reason } from '../../diagnostics/index.js';
import type { ConfigEdit } from '../../plan/plan.js';
import { allCommands, type Command, flagValues, insertAfter, rewriteCommands } from '../support/commands.js';
import { appendValue } from '../support/config-edit.js';
import { readConfig, stringsOf, valueAt } from '../support/config.js';
import type { Tool } from '../tool.js';

const RULE = 'cjs-resolves-to-esm';

const allowsModules = (command: Command): boolean =>
  command.args.some(({ value }) => value === RULE) ||
  flagValues(command, '--profile').some(({ value }) => value === 'esm-only');

/** `attw --pack .` → `attw --pack . --ignore-rules cjs-resolves-to-esm` */
function ignoreRule(command: Command): Edit[] {
  if (allowsModules(command)) return [];
  const flag = command.args.find(({ value }) => value === '--ignore-rules');
  return [flag ? insertAfter(flag, RULE) : insertAfter(command, `--ignore-rules ${RULE}`)];
}

export const attw: Tool = {
  name: 'attw',
  package: '@arethetypeswrong/cli',
  commands: ['attw'],
  docs: 'https://github.com/arethetypeswrong/arethetypeswrong.github.io/tree/main/packages/cli#ignore-rules',
  configure({ package: owner }, plan) {
    const { project, roles } = plan.program;
    const convertsEntry = [...roles.public].some((entry) => entry.package === owner && plan.converts(entry));
    if (!convertsEntry) return {};
    const change = {
      step: 'package-type',
      reason: reason('ruleContradictsModules', { rule: RULE }),
    } as const;
    // The flag would replace the list of the config.
    const file = join(owner.folder, '.attw.json');
    const listed = stringsOf(valueAt(readConfig(file)?.root, 'ignoreRules'));
    if (listed.includes(RULE)) return {};
    const inConfig: ConfigEdit['rewrite'] = (text) => text && appendValue(text, file, ['ignoreRules'], RULE);
    const commands = allCommands(project, owner, 'attw').filter((command) => !allowsModules(command));
    const edits = listed.length > 0 ? [{ file, rewrite: inConfig }] : rewriteCommands(commands, ignoreRule);
    return { edits: edits.map((edit) => ({ ...edit, ...change })) };
  },
};
