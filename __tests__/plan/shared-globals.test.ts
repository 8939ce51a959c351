import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

test.each([
  ['nothing else uses it', '', []],
  ['another file uses it', 'console.log(count);', ['count']],
  ['another file finds it on the global object', "console.log(global['count']);", ['count']],
  ['a wrapper finds it on what it is handed', '(function (root) { root.count++; })(globalThis);', ['count']],
  ['only a comment and a string name it', "// global.count\nconsole.log('window.count');", []],
])('an undeclared variable, where %s', async (_, other, shared) => {
  const { file } = await planOf({
    'main.js': "count = 1;\nrequire('./other');\nconsole.log(count);\n",
    'other.js': other,
  });
  expect([...file('main.js').sharedGlobals]).toEqual(shared);
});
