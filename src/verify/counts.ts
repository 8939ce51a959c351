// Reads from a command's output how many tests passed.

const TAP_SUMMARY = /^[#ℹ] pass\s+(\d+)\s*$|^# \{ total: \d+, pass: (\d+)/gm;

/** How runners report passing tests. */
const SUMMARIES = [
  TAP_SUMMARY, // tape, tap, node:test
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

/** The sum over all the runners in the output, if any gives a count. */
export function countPassing(output: string): number | undefined {
  const text = output.replace(PREFIX, '');
  const counts = SUMMARIES.flatMap((pattern) => [...text.matchAll(pattern)]).map(([, one, other]) =>
    Number(one ?? other),
  );
  const bareTap = text.search(TAP_SUMMARY) < 0 && text.match(/^ok \d+(?!.*# (SKIP|TODO))/gim);
  if (bareTap) counts.push(bareTap.length);
  return counts.length > 0 ? counts.reduce((sum, count) => sum + count) : undefined;
}
