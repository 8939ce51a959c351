// Writes src/program/packages/core-exports.ts from what real versions of Node export.
// Usage: node scripts/core-exports.js NODE…   Give the first and the latest release of each major from 18 on.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

const TARGETS = [18, 20, 22, 24];
const WIDTH = 104;
/** Loading these prints a warning, or they hold constants that differ by platform. */
const LEFT_OUT = /^(_|node:|domain|punycode|sys|wasi|repl|trace_events|inspector|constants)/;
/** Windows lacks these. */
const POSIX_ONLY = /^(lchmod(Sync)?|[gs]ete?[ug]id|[gs]etgroups|initgroups|execve)$/;

const LIST = `
const names = {};
for (const name of require('module').builtinModules) if (!${LEFT_OUT}.test(name)) names[name] = Object.keys(require(name));
console.log(JSON.stringify({ major: parseInt(process.versions.node), names }));`;

// A worker of node:cluster runs the same files as its primary, and has fewer members.
const WORKER_CLUSTER = `process.env.NODE_UNIQUE_ID = '1'; JSON.stringify(Object.keys(require('cluster')))`;

const samples = process.argv.slice(2).map((node) => {
  const ask = (...args) => JSON.parse(execFileSync(node, ['--no-warnings', ...args], { encoding: 'utf8' }));
  const sample = ask('-e', LIST);
  const inWorker = ask('-p', WORKER_CLUSTER);
  sample.names.cluster = sample.names.cluster.filter((key) => inWorker.includes(key));
  return sample;
});

/** The lowest target from which on every sample has the name. */
const since = (module, key) =>
  TARGETS.find((target) =>
    samples.every(({ major, names }) => major < target || names[module]?.includes(key)),
  );

const wrap = (words) => words.join(' ').replace(new RegExp(`(.{1,${WIDTH}})(?: |$)`, 'g'), '\n    $1');

const newest = samples.toSorted((a, b) => b.major - a.major)[0].names;
const entries = Object.keys(newest).map((module) => {
  const words = newest[module]
    .filter((key) => !key.startsWith('_') && !POSIX_ONLY.test(key) && since(module, key))
    .sort()
    .map((key) => (since(module, key) === TARGETS[0] ? key : `${key}@${since(module, key)}`));
  return `  ${/\W/.test(module) ? `'${module}'` : module}: \`${wrap(words)}\`,\n`;
});

writeFileSync(
  'src/program/packages/core-exports.ts',
  `// Written by scripts/core-exports.js. The names that a core module has in every process and in every Node from 18 on,
// or from the version after the @. Names that a later version has dropped are left out.
export const CORE_EXPORTS: Record<string, string | undefined> = {
${entries.join('')}};
`,
);
