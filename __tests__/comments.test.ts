// No comment may change a decision, however much it looks like code.
// For a long run: PROPERTY_RUNS=2000 PROPERTY_SEED=7 npm run jest -- comments
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { eachChild } from '../src/analyze/syntax/ast.js';
import { parseWithBabel } from '../src/analyze/syntax/parse.js';
import { planOf } from './support/plan.js';
import { REPOSITORY } from './support/project.js';
import { programs } from './support/random-graph.js';
import { NO_TIMEOUT, propertySettings } from './support/random-settings.js';
import { readProjectCase } from './support/txtar.js';

/** Each would change some plan if it were code. */
const CODE_LIKE = [
  "require('./main'); require('./index.js'); require('dotenv').config(); require(name);",
  'module.exports = exports = {}; exports.extra = 1; exports.__esModule = true; module.exports.default = 1;',
  "import other from './other.js'; export default other; export * from './lib.js'; await import(name);",
  'require.main.filename; process.mainModule.paths; module.parent.filename; new Error().stack;',
  "delete require.cache[id]; require.extensions['.js'] = hook; Module._load = load;",
  "fs.readdirSync(__dirname); glob('*.js'); fs.writeFileSync(file); fs.existsSync(file); fs.readFileSync(",
  "require('child_process').fork('./worker.js'); new Worker(job.toString(), { eval: true });",
  'process.nextTick(next); promise.then(next); process.env.NODE_ENV = mode; process.exit(1);',
  "jest.mock('./lib'); jest.resetModules(); jest.isolateModules(); vi.mock('./lib'); proxyquire('./lib', {});",
  "describe('a', () => it('b', () => expect(1).toMatchSnapshot())); test('c'); sinon.stub(lib, 'run');",
  "Object.freeze(exports); this.value = eval('code'); with (scope) {} 'use strict';",
  "transform: {}, automock: true, sourceType: 'script', testMatch: ['a.js'], type: 'module', format: 'cjs'",
];
const SCRIPT = /\.[cm]?[jt]sx?$/;

/** Where a comment can stand: before each statement, property and argument. */
function gapsIn(text: string, path: string): number[] {
  const gaps: number[] = [];
  const visit = (node): void => {
    const items = [node.body, node.properties, node.arguments].find(Array.isArray) ?? [];
    gaps.push(...items.map(({ start }) => start));
    eachChild(node, visit);
  };
  try {
    visit(parseWithBabel(text, path).program);
  } catch {
    // A file that does not parse gets only the comment at its end.
  }
  return gaps;
}

/** Adds every one of the texts at the end, and some between the code, along with the file's own words. No line moves. */
function withComments(text: string, path: string, words: string, picks: Iterator<number>): string {
  const texts = [...CODE_LIKE, words];
  let result = text;
  for (const at of [...new Set(gapsIn(text, path))].sort((a, b) => b - a)) {
    const comment = texts[picks.next().value % (texts.length * 3)];
    if (comment) result = `${result.slice(0, at)}/* ${comment} */ ${result.slice(at)}`;
  }
  return `${result}\n${texts.map((comment) => `// ${comment}\n`).join('')}`;
}

function commented(files: Record<string, string>, seed: number): Record<string, string> {
  const picks = fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { seed, numRuns: 1 })[0];
  // Some decisions look for a name that another file has, so every file gets the names of all.
  const names = new Set(Object.values(files).flatMap((text) => text.match(/[A-Za-z_]\w+/g) ?? []));
  const words = [...names]
    .slice(0, 200)
    .map((name) => `lib.${name} = ${name}();`)
    .join(' ');
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [
      path,
      SCRIPT.test(path) ? withComments(text, path, words, picks) : text,
    ]),
  );
}

/** The decisions, without the offsets that a comment moves. */
async function decisionsOn(files: Record<string, string>): Promise<unknown> {
  const { root, plan } = await planOf(files);
  const { states, renames, markers, findings, files: plans } = plan;
  const decisions = {
    states,
    renames,
    markers,
    findings: findings.map(({ file, code, id }) => [file, code, id].join(' ')),
    files: plans.map(({ path, requests, exports, sharedGlobals }) => ({
      path,
      requests: [...requests.values()].map(({ form, specifier, access }) => ({ form, specifier, access })),
      exports: { ...exports, request: undefined },
      sharedGlobals,
    })),
  };
  const json = JSON.stringify(decisions, (key, value) => {
    if (key === 'start' || key === 'end') return undefined;
    return value instanceof Map || value instanceof Set ? [...value] : value;
  });
  return JSON.parse(json.replaceAll(root, ''));
}

async function expectSameDecisions(files: Record<string, string>, seed: number): Promise<void> {
  expect(await decisionsOn(commented(files, seed))).toEqual(await decisionsOn(files));
}

test(
  'comments change no decision on a random module graph',
  () => fc.assert(fc.asyncProperty(programs, fc.nat(), expectSameDecisions), propertySettings(20)),
  NO_TIMEOUT,
);

const FOLDER = join(REPOSITORY, '__testfixtures__/projects');
const fixtures = fs
  .readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.txtar'));

test.each(fixtures.sort())('comments change no decision on %s', (name) => {
  const { files } = readProjectCase(join(FOLDER, name));
  return expectSameDecisions({ 'package.json': '{ "name": "case" }\n', ...files }, propertySettings(1).seed);
});
