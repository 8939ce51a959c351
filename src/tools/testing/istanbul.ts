import { allCommands } from '../support/commands.js';
import type { Tool } from '../tool.js';
import { coverageLoss } from './coverage.js';

export const istanbul: Tool = {
  name: 'istanbul',
  docs: 'https://github.com/gotwarlost/istanbul#the-cover-command',
  configure: ({ package: owner }, plan) => ({
    findings: coverageLoss(plan, owner, 'istanbul', allCommands(plan.program.project, owner, 'istanbul')),
  }),
};
