import { planOf } from '../support/plan.js';

const APP = { 'package.json': { name: 'app', private: true } };
const LOUD = "console.log('loads');\nmodule.exports = () => 1;\n";

/** What becomes of each require of the file that is no plain import. */
async function formsIn(name, files, options) {
  const { file } = await planOf({ ...APP, 'loud.js': LOUD, ...files }, options);
  return [...file(name).requests.values()].flatMap(
    ({ form, lift }) => lift?.kind ?? (form === 'bridge' ? form : []),
  );
}
const formsOf = (main, files, options) => formsIn('main.js', { 'main.js': main, ...files }, options);

describe('a require in a function', () => {
  test.each([
    [
      'the last call of the program',
      "async function main() { require('./loud'); }\nmain().catch(console.error);",
    ],
    ['a function called where it stands', "(async () => { require('./loud'); })();"],
    [
      'callers that wait',
      "async function a() { require('./loud'); }\nconst b = () => a();\n(async () => { await b(); console.log(1); })();",
    ],
    ['a function that has waited', "process.on('beforeExit', async () => { await 1; require('./loud'); });"],
    ['the callback of a promise', "Promise.resolve().then(() => { require('./loud'); });"],
    ['a test', "it('loads', function () { require('./loud'); });"],
    [
      'a cache of the value itself',
      "let loud;\nprocess.on('beforeExit', async () => { await 1; if (!loud) loud = require('./loud'); loud(); });",
    ],
    [
      'a method whose calls all wait',
      "class Job { async run() { require('./loud'); } }\n(async () => { await new Job().run(); })();",
    ],
  ])('is awaited in %s', async (_, main) => expect(await formsOf(main)).toEqual(['await']));

  test.each([
    ['code follows the call', "async function main() { require('./loud'); }\nmain();\nconsole.log('next');"],
    ['the function cannot wait', "process.on('exit', () => { require('./loud'); });"],
    ['its caller is unknown', "process.on('beforeExit', async () => { require('./loud'); });"],
    [
      'it has waited only sometimes',
      "process.on('beforeExit', async (code) => { if (code) await 1; require('./loud'); });",
    ],
    [
      'a timer is running',
      "async function main() { setImmediate(console.log); require('./loud'); }\nmain();",
    ],
    [
      'two calls could both find the pool missing',
      "let pool;\nprocess.on('beforeExit', async () => { await 1; if (!pool) pool = require('./loud')(); });",
    ],
    ['the test is ended by a callback', "it('loads', (done) => { require('./loud'); done(); });"],
    [
      'the project has its own `test`',
      "const test = (name, body) => setTimeout(body);\ntest('loads', () => { require('./loud'); });",
    ],
    ['it is the default of a parameter', "async function main(loud = require('./loud')) {}\nmain();"],
    [
      'no call of the method is in sight',
      "const hooks = { async ready() { require('./loud'); } };\nconsole.log(hooks);",
    ],
  ])('stays where %s', async (_, main) => expect(await formsOf(main)).toEqual(['bridge']));

  test('goes by the callers in other files', async () => {
    const job = "exports.run = async () => { require('./loud'); };\n";
    const forms = (main) =>
      formsIn('job.js', { 'job.js': job, 'main.js': `const { run } = require('./job');\n${main}` });
    expect(await forms('(async () => { await run(); })();')).toEqual(['await']);
    expect(await forms("run();\nconsole.log('next');")).toEqual(['bridge']);
  });

  test('stays in a function that the consumers of a library call', async () => {
    const files = { 'package.json': { name: 'library', main: 'main.js' } };
    expect(await formsOf("exports.run = async () => { require('./loud'); };", files)).toEqual(['bridge']);
  });

  test('stays if the file needs createRequire anyway', async () => {
    const main = "process.on('exit', () => require('./loud'));\n(async () => { require('./loud'); })();";
    expect(await formsOf(main)).toEqual(['bridge', 'bridge']);
  });
});

describe('a require at the top level', () => {
  const SOMETIMES = "if (process.env.LOUD) require('./loud');\n";

  test('is awaited in an entry', async () => expect(await formsOf(SOMETIMES)).toEqual(['await']));

  test.each([
    ['a timer is running', `setTimeout(console.log);\n${SOMETIMES}`],
    ['a server is listening', `require('http').createServer().listen(0);\n${SOMETIMES}`],
    [
      'an event could be missed',
      `const out = require('fs').createWriteStream('log');\n${SOMETIMES}out.on('open', console.log);`,
    ],
    ['the error is shown', "try { require('./loud'); } catch (error) { console.log(error.message); }"],
  ])('stays where %s', async (_, main) => expect(await formsOf(main)).toEqual(['bridge']));

  const PACKAGES = {
    'node_modules/queue/index.js': 'exports.Queue = class {};\n',
    'node_modules/old/index.js':
      "console.log('loads');\nmodule.exports = function () { this.marker = 1; };\n",
    'feature.js': "module.exports = require('queue');\n",
  };

  test.each([
    [
      'a package has been given a callback',
      `const { Queue } = require('queue');\nconst queue = new Queue(() => {});\n${SOMETIMES}`,
    ],
    ['an unknown function has been called', `for (const job of globalThis.jobs) job();\n${SOMETIMES}`],
    ['the function that it gives uses the global this', "if (process.env.OLD) require('old')();"],
    ['the failure of a package below it would escape the catch', "try { require('./feature'); } catch {}"],
  ])('stays where %s', async (_, main) => expect(await formsOf(main, PACKAGES)).toEqual(['bridge']));

  test('stays in a file that Node preloads', async () => {
    const files = {
      'package.json': { private: true, scripts: { start: 'node -r ./boot main.js' } },
      'boot.js': SOMETIMES,
      'main.js': '',
    };
    expect(await formsIn('boot.js', files)).toEqual(['bridge']);
  });

  test('stays where a module of the folder starts work when it is called', async () => {
    const main = "for (const file of require('fs').readdirSync('jobs')) require(`./jobs/${file}`)();";
    expect(await formsOf(main, { 'jobs/a.js': 'module.exports = () => 1;' })).toEqual(['await']);
    expect(await formsOf(main, { 'jobs/a.js': 'module.exports = () => setTimeout(console.log);' })).toEqual([
      'bridge',
    ]);
  });

  test('goes by the imports that would run ahead', async () => {
    const forms = (next) =>
      formsIn('plugins.js', {
        'plugins.js': SOMETIMES,
        'next.js': next,
        'main.js': "require('./plugins');\nrequire('./next');\n",
      });
    expect(await forms('exports.quiet = true;\n')).toEqual(['await']);
    expect(await forms("console.log('next');\n")).toEqual(['bridge']);
    expect(await forms("require('./plugins');\nconsole.log('next');\n")).toEqual(['await']);
  });

  test('stays in a file whose exports have no known user', async () =>
    expect(await formsOf(`${SOMETIMES}exports.port = 80;`)).toEqual(['bridge']));

  test('stays after an import that waits itself', async () => {
    const files = {
      'first.mjs': 'await 1;\nconsole.log(1);\n',
      'plugins.js': SOMETIMES,
      'main.mjs': "import './first.mjs';\nimport './plugins.js';\n",
    };
    expect(await formsIn('plugins.js', files)).toEqual(['bridge']);
  });

  test('stays below a file that is still required', async () => {
    const files = {
      'plugins.js': SOMETIMES,
      'app.js': "require('./plugins');\n",
      'old.js': "require('./app');\n",
    };
    expect(await formsIn('plugins.js', files, { keep: ['old.js'] })).toEqual(['bridge']);
  });

  test('stays below a file whose own require had to stay', async () => {
    const main = "setTimeout(console.log);\nif (process.env.ALL) require('./plugins');\n";
    expect(await formsIn('plugins.js', { 'plugins.js': SOMETIMES, 'main.js': main })).toEqual(['bridge']);
  });
});

describe('a bridge of an earlier run', () => {
  const BRIDGE =
    "import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);\n";
  const forms = (use, loud) =>
    formsOf(`${BRIDGE}if (process.env.LOUD) console.log(${use});\n`, {
      'package.json': { private: true, type: 'module' },
      'loud.js': `console.log('loads');\n${loud}\n`,
    });
  const exported = (body) =>
    `function loud() { ${body} }\nexport default loud;\nexport { loud as 'module.exports' };`;

  test('is awaited', async () =>
    expect(await forms("require('./loud.js')()", exported('return 1;'))).toEqual(['await']));

  test('stays if the module exports `then`', async () =>
    expect(await forms("require('./loud.js').then", 'export function then() {}')).toEqual(['bridge']));

  test('stays if its function would get the namespace as `this`', async () =>
    expect(await forms("require('./loud.js')()", exported('return (this ?? globalThis).name;'))).toEqual([
      'bridge',
    ]));
});

describe('a computed path', () => {
  const STAGES = { 'stages/dev.js': 'exports.port = 1;\n', 'stages/live.js': 'exports.port = 2;\n' };
  async function pathOf(main, files) {
    const { request } = await planOf({ ...APP, ...STAGES, ...files, 'main.js': main });
    return request('main.js', undefined).lift?.path;
  }
  const BY_STAGE = "console.log(require(`./stages/${process.env.STAGE || 'dev'}`));";
  const listed = (filter) =>
    `for (const file of require('fs').readdirSync(__dirname + '/stages')${filter}) require(__dirname + '/stages/' + file);`;

  test('gains the extension of the files in its folder', async () =>
    expect(await pathOf(BY_STAGE)).toMatchObject({ ending: '.js', isAbsolute: false, mayBeThere: false }));

  test('may have its extension already if nothing is known of its end', async () =>
    expect(await pathOf("console.log(require('./stages/' + process.argv[2]));")).toMatchObject({
      ending: '.js',
      mayBeThere: true,
    }));

  test('is complete if it comes from a listing', async () =>
    expect(await pathOf(listed(''))).toMatchObject({ ending: '', isAbsolute: true }));

  test('stays where the files of the folder differ in kind', async () => {
    expect(await pathOf(BY_STAGE, { 'stages/test.json': {} })).toBeUndefined();
    expect(await pathOf(BY_STAGE, { 'stages/test/index.js': 'exports.port = 3;\n' })).toBeUndefined();
    expect(await pathOf(listed(''), { 'stages/test.json': {} })).toBeUndefined();
    expect(
      await pathOf(listed(".filter((file) => file.endsWith('.js'))"), { 'stages/test.json': {} }),
    ).toBeDefined();
  });

  test('stays where a file of the folder exports `then`', async () =>
    expect(await pathOf(BY_STAGE, { 'stages/next.js': 'exports.then = () => 1;\n' })).toBeUndefined());

  test('stays where a file of the folder has no default to give', async () =>
    expect(await pathOf(BY_STAGE, { 'stages/empty.js': '' })).toBeUndefined());
});

describe('set-up', () => {
  const ZONE = { 'clock.js': 'module.exports = process.env.ZONE;\n' };
  const SETS_ZONE = "process.env.ZONE = 'UTC';\nconsole.log(require('./clock'));\n";
  async function setUpOf(name, text, files) {
    const { file, root } = await planOf({ ...APP, ...ZONE, ...files, [name]: text });
    const { setUp } = file(name);
    return (
      setUp && {
        path: setUp.path.slice(root.length + 1),
        moved: setUp.moved.map(({ start, end }) => text.slice(start, end)),
      }
    );
  }

  test('moves with the variables that it needs', async () => {
    const main =
      "const zone = 'UTC';\nconst port = 80;\nprocess.env.ZONE = zone;\nconsole.log(require('./clock'), port);\n";
    expect(await setUpOf('main.js', main)).toEqual({
      path: 'setup-env.js',
      moved: ["const zone = 'UTC';", 'process.env.ZONE = zone;'],
    });
  });

  test('gets a name that is free, and that git does not ignore', async () => {
    expect((await setUpOf('main.js', SETS_ZONE, { 'setup-env.json': {} })).path).toBe('main-setup.js');
    expect((await setUpOf('main.js', SETS_ZONE, { '.gitignore': '*-env.js\n' })).path).toBe('main-setup.js');
  });

  test('stays in its file if the rest uses one of its variables', async () =>
    expect(
      await setUpOf(
        'main.js',
        "const zone = 'UTC';\nprocess.env.ZONE = zone;\nconsole.log(require('./clock'), zone);\n",
      ),
    ).toBeUndefined());

  test('stays in its file if an earlier line must not see it', async () =>
    expect(
      await setUpOf('main.js', `const old = process.env.ZONE;\n${SETS_ZONE}console.log(old);\n`),
    ).toBeUndefined());

  test('of a test is followed by an awaited import', async () => {
    expect(await setUpOf('clock.test.js', SETS_ZONE)).toBeUndefined();
    expect(await formsIn('clock.test.js', { ...ZONE, 'clock.test.js': SETS_ZONE })).toEqual(['await']);
  });
});

describe('JSON for a reader that lacks attributes', () => {
  const linter = {
    name: 'old-linter',
    docs: '',
    detect: (setup) => setup,
    readers: () => [{ how: 'parse', reads: () => true, lacks: ['import-attributes'] }],
  };
  const forms = (main, other = '', data = '{ "port": 80, "users": [{ "id": 1 }] }') =>
    formsOf(`require('./other');\n${main}`, { 'other.js': other, 'data.json': data }, { tools: [linter] });
  const READS = "console.log(require('./data.json').port);";

  test('is read as text', async () => expect(await forms(READS, READS)).toEqual(['read-json']));

  test('is read as text by a sole user that changes it', async () =>
    expect(await forms("require('./data.json').port = 81;")).toEqual(['read-json']));

  test.each([
    ["require('./data.json').port = 81;"],
    ["require('./data.json').users.push({});"],
    ["require('./data.json').users.find(Boolean).id = 2;"],
    ["module.exports = require('./data.json');"],
  ])('stays a require beside %s', async (other) => expect(await forms(READS, other)).toEqual(['bridge']));

  test('is read as text if only another program changes it', async () => {
    const files = { 'other.js': "require('./data.json').port = 81;", 'data.json': { port: 80 } };
    expect(await formsOf(READS, files, { tools: [linter] })).toEqual(['read-json']);
  });

  test('is read once for all the requires of one file that changes it', async () => {
    const files = {
      'data.json': {},
      'main.js': "require('./data.json').port = 81;\nconsole.log(require('./data.json').port);",
    };
    const { file } = await planOf(files, { tools: [linter] });
    expect([...file('main.js').requests.values()].map(({ lift }) => lift.atTop)).toEqual([true, true]);
  });

  test('stays a require if it has a byte order mark', async () =>
    expect(await forms(READS, '', '\uFEFF{}')).toEqual(['bridge']));
});

describe('require.resolve of a package', () => {
  const forms = (exports) =>
    formsOf("console.log(require.resolve('lib'));", {
      'node_modules/lib/package.json': { name: 'lib', exports },
      'node_modules/lib/a.js': '',
      'node_modules/lib/a.mjs': '',
    });

  test('becomes import.meta.resolve only if that finds the same file', async () => {
    expect(await forms('./a.js')).toEqual(['resolve']);
    expect(await forms({ import: './a.mjs', require: './a.js' })).toEqual(['bridge']);
  });
});

describe('with --pure', () => {
  async function pure(main, files) {
    const { states, codesIn } = await planOf(
      { ...APP, 'loud.js': LOUD, ...files, 'main.js': main },
      { pure: true },
    );
    return [states['main.js'], ...codesIn('main.js').filter((code) => code !== 'require-form-dropped')];
  }
  const AT_EXIT = "process.on('exit', () => require('./loud'));";

  test('what could be noticed is done, and reported', async () => {
    expect(await pure(AT_EXIT)).toEqual(['native', 'loads-earlier']);
    expect(await pure("process.on('beforeExit', async () => require('./loud'));")).toEqual([
      'native',
      'now-waits',
    ]);
    expect(await pure("(async () => require(require('path').resolve(process.argv[2])))();")).toEqual([
      'native',
      'exact-path',
    ]);
  });

  test('what nobody could notice is not reported', async () =>
    expect(await pure("(async () => require('./loud'))();")).toEqual(['native']));

  test.each([
    ['always throws', "throw new Error('not here');"],
    ['needs a package that is missing', "require('absent');"],
    ['needs the file while it loads', "console.log(require('./main').name);"],
  ])('a module that %s stays lazy', async (_, loud) =>
    expect(await pure(`exports.name = 'main';\n${AT_EXIT}`, { 'loud.js': loud })).toEqual([
      'bridged',
      'lazy-require',
    ]),
  );

  test('a module stays lazy that needs what the function sets up', async () => {
    const main = "process.on('exit', () => { global.zone = 'UTC'; require('./loud'); });";
    expect(await pure(main, { 'loud.js': 'console.log(zone);' })).toEqual(['bridged', 'lazy-require']);
  });

  test('the main check is short, unless a script leaves out the extension', async () => {
    const formWith = async (start) => {
      const files = {
        'package.json': { private: true, scripts: { start } },
        'main.js': 'if (require.main === module) console.log(1);',
      };
      return (await planOf(files, { pure: true })).file('main.js').mainCheck.form;
    };
    expect(await formWith('node main.js')).toBe('short');
    expect(await formWith('node main')).toBe('exact');
  });
});
