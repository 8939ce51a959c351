// How many random programs a property test tries, and which.
export const NO_TIMEOUT = 2 ** 30;

/** The same programs on every run, unless PROPERTY_SEED or PROPERTY_RUNS asks for others. */
export const propertySettings = (runs: number): { numRuns: number; seed: number } => ({
  numRuns: Number(process.env.PROPERTY_RUNS ?? runs),
  seed: Number(process.env.PROPERTY_SEED ?? 1),
});
