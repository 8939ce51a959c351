// Settings of V8 for a run that ends within seconds. The library leaves them alone, since the process is not its own.
import { setFlagsFromString } from 'node:v8';

const SHORT_RUN = [
  // With inlining, the optimiser takes longer than the run to reach the hot functions.
  '--no-turbo-inlining',
  // Fewer and cheaper collections of the young generation, which leave the other cores to the workers.
  '--semi-space-growth-factor=16',
  '--no-parallel-scavenge',
];

/** V8 prints an error for a flag that it does not know, so each version gets only those that were tried on it. */
const FLAGS_BY_VERSION: Record<string, string[]> = { 11: [...SHORT_RUN, '--interrupt-budget=2000000'], 12: SHORT_RUN, 13: SHORT_RUN };

export function tuneEngine(): void {
  for (const flag of FLAGS_BY_VERSION[parseInt(process.versions.v8)] ?? []) setFlagsFromString(flag);
}
