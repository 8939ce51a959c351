// The real tool is the oracle: each project installs it from npm, and runs it before and after its conversion.
import { expect, test } from '@jest/globals';
import { installPackages } from '../bench/corpus/packages.js';
import { cli } from './support/project.js';
import { casesIn, projectCase } from './support/project-case.js';

const TIME_TO_INSTALL = 900_000;

function convert(cwd, args) {
  const { status, stdout, stderr } = cli(cwd, [...args, '--reporter', 'json']);
  if (status !== 0) throw new Error(`cjs2esm exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

test.each(casesIn('real-tools'))(
  '%s',
  async (_, path) => {
    const { args, install, setUp, expectConverted, expectExplained } = projectCase(path);
    const cwd = setUp(await installPackages(install));
    const report = convert(cwd, args);
    expect(convert(cwd, [...args, '--dry']).changes).toEqual([]);
    expectConverted(cwd);
    expectExplained(report);
  },
  TIME_TO_INSTALL,
);
