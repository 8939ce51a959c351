import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

async function codesFor(main, files) {
  const installed = Object.entries(files).map(([name, text]) => [`node_modules/${name}`, text]);
  const project = {
    'package.json': { private: true },
    'main.js': `#!/usr/bin/env node\n${main}`,
    'tasks/a.txt': '',
  };
  return (await planOf({ ...project, ...Object.fromEntries(installed) })).codesIn('main.js');
}

test.each([
  ['exports.user = module.parent.parent;', ['needs-parent']],
  ['let at = module;\nwhile (at.parent) at = at.parent;', ['needs-parent']],
  ['exports.sibling = module.parent.filename;', []],
  ['exports.up = (node) => node.parent; // top(module)', []],
  ['exports.root = () => require.main.path;', ['main-module']],
  ['exports.root = require.main ? require.main.path : process.cwd();', ['main-module-fallback']],
  ['if (require.main === module) console.log(1);', []],
])('an inner file with %j leads to %j', async (inner, codes) => {
  const files = { 'dep/index.js': "module.exports = require('./inner');", 'dep/inner.js': inner };
  expect(await codesFor("console.log(require('dep'));", files)).toEqual(codes);
});

const STACK = {
  'who/index.js': 'module.exports = () => frames()[2].getFileName();',
  'dep/index.js': `
    const path = require('path');
    const who = require('who');
    exports.near = (name, from) => path.join(from || path.dirname(who()), name);
    exports.open = () => ({ scan(folder) { return elsewhere(folder, who()); } });
    exports.log = (text) => console.log(frames()[1].getFileName(), text);`,
};

test.each([
  ["require('dep').near('x');", ['caller-path']],
  ["require('dep').near('x', __dirname);", []],
  ["require('dep').open().scan('tasks');", ['caller-path']],
  ["require('dep').open().scan(`${__dirname}/tasks`);", []],
  ["require('dep').log('tasks');", []],
  ["console.log(require('who')());", ['caller-path']],
])('%s leads to %j', async (main, codes) => expect(await codesFor(main, STACK)).toEqual(codes));
