import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

/** What becomes of the require of a package with these builds: its import syntax, or the message of its bridge. */
async function decide(main, files, more = {}) {
  const installed = Object.entries(files).map(([name, text]) => [`node_modules/dual/${name}`, text]);
  const plan = await planOf({
    'package.json': { private: true },
    'main.js': main,
    'node_modules/dual/package.json': { name: 'dual', exports: { import: './a.mjs', require: './a.cjs' } },
    ...Object.fromEntries(installed),
    ...more,
  });
  const { form, access } = plan.request('main.js', 'dual');
  const { id, details } = plan.findings.find(({ code }) => code === 'dual-package') ?? {};
  return form === 'bridge' ? { id, ...details } : access;
}

const WHOLE = "const lib = require('dual');\n";

describe('members that the require build hangs on a class', () => {
  const SOCKETS = {
    'client.cjs': 'module.exports = class Client { static OPEN = 1; };',
    'hub.cjs': 'module.exports = class Hub {};',
    'a.cjs':
      "const Client = require('./client.cjs');\nClient.Server = Client.Hub = require('./hub.cjs');\nClient.only = {};\nmodule.exports = Client;",
    'a.mjs': "export { default } from './client.cjs';\nexport { default as Hub } from './hub.cjs';",
  };

  test.each([
    [`${WHOLE}class Mine extends lib {}\nnew lib(lib.OPEN);`, { whole: 'default' }],
    [`${WHOLE}new lib.Hub();`, { whole: 'namespace' }],
    ["const { Server } = require('dual');", { respelled: new Map([['Server', 'Hub']]) }],
    [`${WHOLE}new lib.Server(new lib());`, { whole: 'default', movedReads: { keepsVariable: true } }],
    [`${WHOLE}new lib.Server();`, { movedReads: { keepsVariable: false } }],
    [`${WHOLE}console.log(lib.only);`, { id: 'importBuildLacks', member: 'only' }],
    [`${WHOLE}const { Server } = lib;`, { id: 'importBuildLacks', member: 'Server' }],
    [`${WHOLE}globalThis.Socket = lib;`, { id: 'importBuildLacks' }],
  ])('%j', async (main, expected) => expect(await decide(main, SOCKETS)).toMatchObject(expected));
});

test.each([
  ['a wrapper', 'module.exports = make();', "export { default } from './a.cjs';", { whole: 'default' }],
  [
    'a universal wrapper and its twin',
    "(function (root, make) { typeof define === 'function' ? define(make) : (module.exports = make()); })(this, function () { function run() {} run.size = 1; return run; });",
    'function run() {}\nrun.size = 1;\nexport default run;',
    { whole: 'default' },
  ],
  [
    'a twin that lacks the member',
    'function run() {}\nrun.size = 1;\nmodule.exports = run;',
    'export default function run() {}',
    { id: 'importBuildLacks', member: 'size' },
  ],
  [
    'members that a loop defines',
    'function run() {}\nfunction fill() { for (const key of keys()) run[key] = 1; }\nfill();\nmodule.exports = run;',
    'export default function run() {}',
    { id: 'importBuildLacks', member: 'size' },
  ],
  [
    'no default',
    'module.exports = Object.assign(() => {}, { size: 1 });',
    'export const size = 1;',
    { id: 'importBuildDiffers' },
  ],
  [
    'a default that is one member of several',
    'exports.default = () => {};\nexports.size = 1;',
    'export default () => {};\nexport const size = 1;',
    { id: 'importBuildDiffers' },
  ],
])('a value that is called and read, with %s', async (_, required, imported, expected) => {
  expect(await decide(`${WHOLE}lib(lib.size);`, { 'a.cjs': required, 'a.mjs': imported })).toMatchObject(
    expected,
  );
});

describe('an import build that Node cannot load', () => {
  const MAIN = "const { size } = require('dual');";
  const OTHERS = {
    'a.cjs': 'exports.size = 1;',
    'b.mjs': '',
    'c.cjs': 'exports.seen = 1;',
    'd.json': '1',
    'e.js': '',
  };
  const withLine = (line, more) =>
    decide(MAIN, { ...OTHERS, 'a.mjs': `${line}\nexport const size = 1;` }, more);

  test.each([
    ["import './e';", 'not-found'],
    ["import 'absent';", 'not-found'],
    ["import d from './d.json';", 'not-importable'],
    ["import { unseen } from './c.cjs';", 'no-such-export'],
    ['const folder = __dirname;', 'commonjs-variable'],
  ])('%s', async (line, kind) =>
    expect(await withLine(line)).toMatchObject({ id: 'importBuildFails', kind }),
  );

  test.each([
    "import d from './d.json' with { type: 'json' };",
    "import { seen } from './c.cjs';",
    "const fs = typeof require === 'function' && require('fs');",
    "// import './e'; __dirname",
    'await 0;',
  ])('%s is no reason', async (line) =>
    expect(await withLine(line)).toMatchObject({ names: new Set(['size']) }),
  );

  test('a top-level await is one where the file is required', async () => {
    expect(await withLine('await 0;', { 'user.cjs': "require('./main');" })).toMatchObject({
      id: 'importBuildAwaits',
    });
  });
});
