// Coverage tools that hook `require` see no ES module that is imported. With nothing measured, they pass their thresholds.
import { isInside } from '../../base/paths.js';
import { type Finding, findingIn, reason, type Upgrade } from '../../diagnostics/index.js';
import type { Package } from '../../project/packages.js';
import { type Command, offsetInFile } from '../support/commands.js';
import { findingNear } from '../support/findings.js';
import type { PlanView } from '../tool.js';

export const C8: Upgrade = { package: 'c8', version: 'latest' };

export const convertsIn = (plan: PlanView, { folder }: Package): boolean =>
  plan.converting().some(({ path }) => isInside(folder, path));

/** The warning, at the first of the commands that measure, or else where the package depends on the tool. */
export function coverageLoss(
  plan: PlanView,
  owner: Package,
  tool: string,
  [command]: readonly Command[],
  upgrade = C8,
): Finding[] {
  if (!convertsIn(plan, owner)) return [];
  const why = {
    ...reason('coverageIsLost', {
      tool,
      script: command?.script.name,
      install: `${upgrade.package}@${upgrade.version}`,
    }),
    upgrade,
  };
  return [
    command
      ? findingIn(command.script.file, { ...why, at: offsetInFile(command) })
      : findingNear(owner.file, `"${tool}"`, why),
  ];
}
