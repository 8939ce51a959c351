// Reads from a command's output how many tests passed.

/** How runners report passing tests. TAP comes first: without its summary, its `ok` lines count. */
const SUMMARIES = [
  /^[#ℹ] pass\s+(\d+)\s*$|^# \{ total: \d+, pass: (\d+)/gm, // tape, tap, node:test
  /^Tests: .*?(\d+) passed/gm, // jest
  /^ *(\d+) passing\b/gm, // mocha
  /^ *(\d+) tests? passed\b/gm, // ava
  /^ *Tests +(\d+) passed/gm, // vitest
  /^(\d+) specs?, 0 failures/gm, // jasmine
  /^\d+ scenarios? \(.*?(\d+) passed\)/gm, // cucumber
  /^ *(\d+) passed \(/gm, // Playwright
  /^ *Passed: +(\d+)$/gm, // uvu
];

/** What concurrently, pnpm and turbo put before each line: `[0] `, `packages/a test: `, `a:test: `. */
const PREFIX = /^(\[[^\]\s]+\] |\S+[ :]test[\w:-]*: )/gm;

/** Adds up the counts that are known. */
export function total(counts: readonly (number | undefined)[]): number | undefined {
  const known = counts.filter((count) => count !== undefined);
  return known.length > 0 ? known.reduce((sum, count) => sum + count) : undefined;
}

/** The passing tests of each kind of runner, always in the same order. */
export function countsByRunner(output: string): (number | undefined)[] {
  const text = output.replace(PREFIX, '');
  const [tap, ...others] = SUMMARIES.map((pattern) =>
    total([...text.matchAll(pattern)].map(([, one, other]) => Number(one ?? other))),
  );
  return [tap ?? text.match(/^ok \d+(?!.*# (SKIP|TODO))/gim)?.length, ...others];
}
