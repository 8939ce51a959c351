import { declaredRange } from '../../project/packages.js';
import { allCommands, hasFlag } from '../support/commands.js';
import type { Tool } from '../tool.js';
import { coverageLoss } from './coverage.js';
import { requiringRunner, type RunnerSetup } from './test-discovery.js';

const runner = requiringRunner('lab');

export const lab: Tool<RunnerSetup> = {
  name: '@hapi/lab',
  docs: 'https://hapi.dev/module/lab/api/',
  ...runner,
  detect: (setup, program, inUse) =>
    runner.detect(setup, program, inUse || declaredRange(setup.package, 'lab') !== undefined),
  // It measures through a hook on `require`.
  configure({ package: owner }, plan) {
    const measures = allCommands(plan.program.project, owner, 'lab').filter((one) =>
      hasFlag(one, '-c', '--coverage', '-t', '--threshold'),
    );
    return { findings: measures.length > 0 ? coverageLoss(plan, owner, 'lab', measures) : [] };
  },
};
