import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const project = (script: string, devDependencies: object, more = {}): object => ({
  'package.json': { private: true, scripts: { test: script }, devDependencies, ...more },
  'a.js': "console.log(require('path').sep);\n",
});

describe('coverage', () => {
  test.each([
    ['nyc mocha', { nyc: '17.0.0' }, 'c8@latest'],
    ['istanbul cover a.js', { istanbul: '0.4.5' }, 'c8@latest'],
    ['lab -t 100', { '@hapi/lab': '24.0.0' }, 'c8@latest'],
    ['tap', { tap: '16.0.0' }, 'tap@latest'],
  ])('%s is reported with an install command', async (script, dependencies, install) => {
    const { findings } = await planOf(project(script, dependencies));
    expect(findings.find(({ code }) => code === 'coverage-tool')?.text).toContain(
      `npm install --save-dev ${install}`,
    );
  });

  test.each([
    ['tap --no-coverage', { tap: '16.0.0' }],
    ['tap', { tap: '18.0.0' }],
    ['c8 mocha', { c8: '10.0.0', nyc: '17.0.0' }],
  ])('%s with %j is not', async (script, dependencies) => {
    expect((await planOf(project(script, dependencies))).codesIn('package.json')).not.toContain(
      'coverage-tool',
    );
  });

  const BOTH = { c8: '10.0.0', nyc: '17.0.0' };

  test('c8 takes the commands and the settings of nyc', async () => {
    const { configured } = await planOf(
      project('npx nyc --all mocha && nyc report', BOTH, { nyc: { lines: 90 } }),
    );
    expect(JSON.parse(configured('package.json'))).toMatchObject({
      scripts: { test: 'npx c8 --all mocha && c8 report' },
      c8: { lines: 90 },
    });
  });

  test('nyc stays where it does more than measure', async () => {
    const { configured, codesIn } = await planOf(project('nyc instrument . out', BOTH));
    expect(configured('package.json')).toContain('nyc instrument');
    expect(codesIn('package.json')).toContain('coverage-tool');
  });
});

describe('proxyquire', () => {
  const planWith = (body: string, more: object = { esmock: '2.7.0' }): ReturnType<typeof planOf> =>
    planOf({
      ...project('mocha', { mocha: '10.0.0', proxyquire: '2.1.3', ...more }),
      'disk.js': 'exports.free = () => 1;\nexports.used = () => 1;\n',
      'report.js': "const { free, used } = require('./disk');\nmodule.exports = () => free() + used();\n",
      'test/report.js': `const proxyquire = require('proxyquire');\n${body}\n`,
    });
  const LOAD = "proxyquire('../report', { './disk': { free() {} } })";

  test('gives way to esmock, whose keys count from the test', async () => {
    const { file, states } = await planWith(`it('a', () => ${LOAD}());`);
    expect(file('test/report.js').stubbing.loads).toMatchObject([
      { specifier: '../report.js', keys: ['../disk.js'] },
    ]);
    expect(states['report.js']).toBe('native');
  });

  test.each([
    ['the test takes done', `it('a', (done) => ${LOAD}(done));`],
    ['it loads in describe', `describe('a', () => { ${LOAD}; });`],
    [
      'a stub changes later',
      "const disk = {};\nproxyquire('../report', { './disk': disk });\ndisk.free = () => 2;",
    ],
    ['a stub stands for a missing module', "proxyquire('../report', { './disk': null });"],
    ['a strict stub lacks an imported name', `proxyquire.noCallThru();\n${LOAD};`],
  ])('stays where %s', async (_, body) => {
    const { file, states } = await planWith(body);
    expect(file('test/report.js').stubbing).toBeUndefined();
    expect(states['report.js']).toBe('kept');
  });

  test('names esmock where that is all that is missing', async () => {
    const { findings } = await planWith(`${LOAD};`, {});
    expect(findings.find(({ file }) => file === 'report.js')).toMatchObject({
      code: 'loader-mock',
      upgrade: { package: 'esmock' },
    });
  });
});
