import { reason } from '../../diagnostics/index.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { declaredRange } from '../../project/packages.js';
import { isAmong } from '../../project/versions.js';
import type { Reader } from '../reader.js';
import { allCommands, type Command, hasFlag } from '../support/commands.js';
import { scalarOf, valueAt } from '../support/config.js';
import { configsIn, isOneOf, withAllTheyLoad } from '../support/files.js';
import type { PlanView, Setup, Tool } from '../tool.js';
import { C8, coverageLoss } from './coverage.js';
import { requiringRunner, type RunnerSetup } from './test-discovery.js';

/** It takes `lab` from the exports of each test, which it requires or imports. */
const runner = requiringRunner('lab', 'by-name');

/** The commands that measure coverage, which lab does through a hook on `require`. */
function measuring({ package: owner }: Setup, program: ProgramAnalysis): Command[] {
  const isSet = configsIn(program, owner, ['.labrc.js', '.labrc.cjs']).some(({ root }) =>
    ['coverage', 'threshold'].some((key) => scalarOf(valueAt(root, key))),
  );
  return allCommands(program.project, owner, 'lab').filter(
    (command) => isSet || hasFlag(command, '-c', '--coverage', '-t', '--threshold'),
  );
}

/** Since it imports ES modules, lab stops with an error if it is to measure one. */
function measuredFiles(setup: RunnerSetup, { program, modules }: PlanView): Reader[] {
  if (!isAmong(setup.version, '>=25') || measuring(setup, program).length === 0) return [];
  const tests = modules.filter(({ path }) => setup.search.finds(path));
  const reads = isOneOf(withAllTheyLoad(program, tests));
  return [{ how: 'run', reads, lacks: ['modules'], because: reason('labMeasuresCommonJs'), upgrade: C8 }];
}

export const lab: Tool<RunnerSetup> = {
  name: '@hapi/lab',
  docs: 'https://hapi.dev/module/lab/api/',
  ...runner,
  detect: (setup, program, inUse) =>
    runner.detect(setup, program, inUse || declaredRange(setup.package, 'lab') !== undefined),
  readers: (setup, plan) => [...runner.readers(setup, plan), ...measuredFiles(setup, plan)],
  configure(setup, plan) {
    const commands = isAmong(setup.version, '>=25') ? [] : measuring(setup, plan.program);
    return { findings: commands.length > 0 ? coverageLoss(plan, setup.package, 'lab', commands) : [] };
  },
};
