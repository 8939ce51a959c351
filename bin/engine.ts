// Settings of V8 for a run that ends within seconds. The library leaves them alone, since the process is not its own.
import { setFlagsFromString } from 'node:v8';

const SHORT_RUN = [
  // Most of the code runs too briefly to be optimised, so it should leave the interpreter soon.
  // `--no-regexp-tier-up` would do that for patterns, but set at run time it can crash Node.
  '--no-baseline-batch-compilation',
  // With inlining, the optimiser takes longer than the run to reach the hot functions.
  '--no-turbo-inlining',
  // Fewer and cheaper collections of the young generation, which leave the other cores to the workers.
  '--semi-space-growth-factor=16',
  '--no-parallel-scavenge',
];

/**
 * Each version has its own words for optimising only the hottest functions.
 * V8 prints an error for a flag that it does not know, so a version that was not tried gets none.
 */
const FLAGS_BY_VERSION: Record<string, string[]> = {
  '11.3': [...SHORT_RUN, '--interrupt-budget=1000000', '--interrupt-budget-for-feedback-allocation=300'],
  '12.4': [...SHORT_RUN, '--invocation-count-for-turbofan=40000'],
  '13.6': [...SHORT_RUN, '--invocation-count-for-turbofan=40000', '--no-maglev'],
};

export function tuneEngine(): void {
  for (const flag of FLAGS_BY_VERSION[process.versions.v8.split('.', 2).join('.')] ?? [])
    setFlagsFromString(flag);
}
