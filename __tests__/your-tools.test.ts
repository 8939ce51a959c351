// The section "Your tools", from the planner's summaries and findings.
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { emptyResult } from '../src/describe.js';
import { reason } from '../src/diagnostics/index.js';
import { migrate, renderReport } from '../src/index.js';
import { resolveOptions } from '../src/options.js';
import { Project } from '../src/project/index.js';
import { describeTools } from '../src/report/data/tools.js';
import { project } from './support/project.js';

function toolsOf(summaries, findings, files = {}) {
  const root = project(files);
  const at = (path) => path && join(root, path);
  return describeTools(
    new Project(root, resolveOptions({ cwd: root, paths: ['.'] })),
    summaries.map(({ manifest = 'package.json', changes = [], ...rest }) => ({
      ...rest,
      manifest: at(manifest),
      changes: changes.map((file) => ({ ...reason('keptForTrial'), file: at(file), at: 0 })),
    })),
    findings.map(({ file, causedBy, ...rest }) => ({
      code: 'sloppy-syntax',
      ...rest,
      file: at(file),
      causedBy: at(causedBy),
      at: 0,
    })),
  );
}

const limit = (version) => ({ tool: 'runner', upgrade: { package: 'runner', version } });

test('an upgrade counts the files that follow, and none that something else holds back', async () => {
  const tools = toolsOf(
    [
      { name: 'runner', version: '8.1.0', changes: ['runner.json'] },
      { name: 'linter', version: '2.0.0' },
    ],
    [
      { file: 'a.js', ...limit('9') },
      { file: 'follower.js', causedBy: 'a.js' },
      { file: 'b.js', because: { code: 'sloppy-syntax', ...limit('10') } },
      { file: 'b.js' },
      { file: 'stuck.js', causedBy: 'b.js' },
      { file: 'unrelated.js' },
    ],
    { 'pnpm-lock.yaml': '' },
  );
  expect(tools[1]).toMatchObject({
    heldBack: ['a.js', 'b.js', 'follower.js', 'stuck.js'],
    upgrades: [{ package: 'runner', version: '10', command: 'pnpm add -D runner@10', files: 2 }],
  });
  expect(await renderReport({ ...emptyResult('/'), tools })).toContain(
    [
      'Your tools',
      '  runner 8.1.0',
      '    runner.json: Kept for a trial.',
      '    Holds back 4 files: a.js, b.js, follower.js and 1 more',
      '    To lift 2 files: pnpm add -D runner@10',
      '  linter 2.0.0: nothing to change',
    ].join('\n'),
  );
});

test('packages share the entry of a version, and a finding counts for the nearest', () => {
  const versions = { 'package.json': '9.0.0', 'new/package.json': '9.0.0', 'old/package.json': '8.0.0' };
  const tools = toolsOf(
    Object.entries(versions).map(([manifest, version]) => ({ name: 'runner', version, manifest })),
    [
      { file: 'old/a.js', ...limit('9') },
      { file: 'b.js', tool: 'stranger' },
    ],
    { 'old/package.json': '{ "dependencies": { "runner": "8" } }' },
  );
  expect(tools.map(({ name, version, manifests, heldBack }) => [name, version, manifests, heldBack])).toEqual(
    [
      ['runner', '9.0.0', ['package.json', 'new/package.json'], []],
      ['runner', '8.0.0', ['old/package.json'], ['old/a.js']],
      ['stranger', undefined, ['package.json'], ['b.js']],
    ],
  );
  expect(tools[1].upgrades[0].command).toBe('(cd old && npm install runner@9)');
});

test('a pinned Node is a tool, whose upgrade is no install', async () => {
  const cwd = project({
    'package.json': '{ "name": "kit" }',
    '.nvmrc': '18\n',
    'index.js': 'module.exports = 1;\n',
  });
  expect(await renderReport(await migrate({ cwd, paths: ['.'], dry: true }))).toContain(
    '  Node 18\n    Holds back 1 file: index.js\n    To lift 1 file: move to Node 22, then cjs2esm . --target node22\n',
  );
});
