// Node is the oracle: each project runs before and after its conversion.
import { describe, expect, test } from '@jest/globals';
import { parseArguments } from '../../bin/arguments.js';
import { listTransforms, migrate } from '../../src/index.js';
import { casesIn, projectCase } from './project-case.js';

function testProject(path) {
  const { args, setUp, expectConverted, expectExplained } = projectCase(path);
  const convert = (cwd, more) => migrate({ ...parseArguments(args).options, cwd, ...more });

  test('at once', async () => {
    const cwd = setUp();
    const result = await convert(cwd);
    expectConverted(cwd);
    expectExplained(result);
    expect((await convert(cwd, { dry: true })).changes).toEqual([]);
  });

  test('one transform at a time, each of which changes nothing the second time', async () => {
    const cwd = setUp();
    for (const { name } of listTransforms()) {
      await convert(cwd, { transforms: [name] });
      expect((await convert(cwd, { transforms: [name], dry: true })).changes).toEqual([]);
    }
    expectConverted(cwd);
  });
}

/** Each folder of projects has a test file that calls this, so that jest can run them side by side. */
export function describeProjects(folder) {
  describe.each(casesIn(`projects/${folder}`))('%s', (_, path) => testProject(path));
}
