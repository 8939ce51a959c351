import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const VALUE = 'module.exports = () => 1;\n';
const HEAD = "const fs = require('fs');\nconst path = require('path');\n";
const TREE = { 'routes/a.js': VALUE, 'routes/deep/b.js': VALUE, 'settings.js': VALUE };

/** The names of the files in each role, for a main.js of that text. */
async function rolesOf(main, files = {}) {
  const { program } = await planOf({ ...TREE, 'main.js': HEAD + main, ...files });
  const { roles, project } = program;
  const names = (modules) => [...modules].map(({ name }) => name).sort();
  return {
    handedOut: names(roles.handedOut),
    computed: names(roles.computed.keys()),
    pinned: names(roles.pins.keys()),
    scripts: names(roles.scripts),
    public: names(roles.public),
    read: names(roles.readBy.keys()),
    listed: [...roles.listedFolders].map((folder) => project.nameOf(folder)).sort(),
  };
}

const ROUTES = ['routes/a.js', 'routes/deep/b.js'];

describe('a folder is handed to a loader', () => {
  test.each([
    "require('consign')().include('routes').into({});",
    "const loader = require('consign')(); loader.include('routes');",
    "require('require-all')(__dirname + '/routes');",
    "app.register(require('auto'), { dir: path.join(__dirname, 'routes') });",
    "const options = { directory: path.resolve('routes') }; start(options);",
    "const root = __dirname; const folder = root + '/routes'; loadAll(folder);",
    "require('yargs').commandDir('routes');",
    "loadRoutes(path.join(process.cwd(), 'routes'));",
  ])('%s', async (main) => {
    expect(await rolesOf(main)).toMatchObject({
      handedOut: ROUTES,
      pinned: ROUTES,
      listed: ['routes', 'routes/deep'],
    });
  });

  test('as a pattern, it reaches only what matches', async () => {
    const roles = await rolesOf("connect({ entities: [__dirname + '/routes/*.js'] });");
    expect(roles).toMatchObject({ handedOut: ['routes/a.js'], listed: [] });
  });
});

test.each([
  "name.includes('.');",
  "loadGlobal(name.split('.'), name === './');",
  "run({ cwd: __dirname, context: path.join(__dirname, 'routes') });",
  "compile(path.join(__dirname, '..'));",
  "fs.existsSync(path.join(__dirname, 'routes'));",
  "require('debug')('routes');",
  "console.log('./settings.js');",
  'const walk = (at) => fs.readdirSync(at).forEach(use); walk(__dirname);',
  'const load = (name) => require(`./${name}.json`);',
])('no file has an unknown reader in %s', async (main) => {
  expect(await rolesOf(main)).toMatchObject({ handedOut: [], computed: [], pinned: [] });
});

test('what a config includes or aliases has no unknown reader', async () => {
  const config =
    "module.exports = define({ include: ['routes/*.js', __dirname + '/routes'], alias: { '@': __dirname + '/routes' } });";
  expect(await rolesOf('', { 'pack.config.js': config })).toMatchObject({ handedOut: [], pinned: [] });
});

test('a folder that a config names keeps its names, and takes a marker', async () => {
  const roles = await rolesOf('', {
    'pack.config.js': "module.exports = { dirs: [__dirname + '/routes'] };",
  });
  expect(roles).toMatchObject({ pinned: ROUTES, listed: [] });
});

test('a file that a config only selects has no unknown reader', async () => {
  const config = "module.exports = [{ files: ['routes/a.js'], ignores: ['./settings.js'] }];";
  expect((await rolesOf('', { 'check.config.js': config })).handedOut).toEqual([]);
});

describe('a computed require', () => {
  test.each([
    ["require(path.join(process.cwd(), 'settings'));", ['settings.js']],
    ["require(path.resolve('routes/a'));", ['routes/a.js']],
    ['require(`${root}/routes/a.js`);', ['routes/a.js']],
    ["require(path.join(root, 'routes', name));", ROUTES],
    ["require('./routes/' + name);", ROUTES],
    ['require(`./routes/${name}/b`);', ['routes/deep/b.js']],
    ["require('./' + name);", ['settings.js']],
    ["for (const name of ['routes/a']) require('./' + name);", ['routes/a.js', 'settings.js']],
  ])('%s', async (main, computed) => expect((await rolesOf(main)).computed).toEqual(computed));

  test('takes no deeper file that only a comment names', async () => {
    expect((await rolesOf("require('./' + name); // As for 'routes/a'.")).computed).toEqual(['settings.js']);
  });

  test.each([
    [{ 'use.json': '["./routes/a"]', 'user.js': "require('./use.json');\n" }],
    [{ 'package.json': { scripts: { go: 'node main.js routes/a.js && node settings.js' } } }],
  ])('that may lead anywhere takes the files that data names: %j', async (files) => {
    expect((await rolesOf('require(path.resolve(name));', files)).handedOut).toEqual(['routes/a.js']);
  });

  test('takes a deeper file that a caller names', async () => {
    const roles = await rolesOf("module.exports = (name) => require('./' + name);", {
      'user.js': "require('./main')('routes/deep/b');\n",
    });
    expect(roles.computed).toEqual(['routes/deep/b.js', 'settings.js', 'user.js']);
  });
});

describe('a listed folder takes a marker only where the listing would skip it', () => {
  test.each([
    ["fs.readdirSync('./routes').filter((name) => name.endsWith('.js'));", []],
    ["for (const name of fs.readdirSync('routes')) if (path.extname(name) === '.js') use(name);", []],
    ["fs.readdir('./routes', (error, names) => names.filter((name) => /\\.js$/.test(name)));", []],
    ["fs.readdirSync('./routes').filter((name) => name.indexOf('.js') > 0);", ['routes']],
    ["fs.readdirSync('./routes').filter((name) => /\\.js(on)?$/.test(name));", ['routes']],
    ["fs.readdirSync('./routes').forEach(use); other.endsWith('.js');", ['routes']],
    ["const walk = (at) => fs.readdirSync(at).forEach(use); walk('./routes');", ['routes', 'routes/deep']],
  ])('%s', async (main, listed) => expect((await rolesOf(main)).listed).toEqual(listed));
});

test('the entries that a file lists and loads itself have no unknown reader', async () => {
  const roles = await rolesOf(
    "const at = path.join(__dirname, 'routes');\nfs.readdirSync(at).forEach((name) => require(path.join(at, name)));",
  );
  expect(roles).toMatchObject({ handedOut: [], computed: ROUTES });
});

test.each([
  "fs.createReadStream(path.join(__dirname, 'settings.js'));",
  "const file = require.resolve('./settings'); fs.readFileSync(file);",
  "const read = (file) => fs.readFileSync(file); read('settings.js');",
])('a file is read as text by %s', async (main) =>
  expect((await rolesOf(main)).read).toEqual(['settings.js']),
);

test.each([
  ['.github/workflows/a.yml', "script: |\n  require('./settings.js')()\n"],
  ['.github/workflows/a.yml', "script: require('${{ github.workspace }}/settings')()\n"],
  ['Makefile', 'all:\n\tnode -e "require(\'./settings\')()"\n'],
])('an inline require in %s is a reader: %s', async (file, text) => {
  expect((await rolesOf('', { [file]: text })).handedOut).toEqual(['settings.js']);
});

describe('consumers', () => {
  const publicWith = async (fields) =>
    (await rolesOf('', { 'package.json': { name: 'a', main: 'main.js', ...fields } })).public;

  test.each([
    { start: 'node main.js' },
    { start: 'nodemon .' },
    { start: 'npm run serve', serve: 'node ./main' },
  ])('an application has none: %j', async (scripts) => expect(await publicWith({ scripts })).toEqual([]));

  test.each([
    {},
    { scripts: { start: 'node settings.js' } },
    { scripts: { start: 'node .' }, files: ['main.js'] },
  ])('a library has: %j', async (fields) => expect(await publicWith(fields)).toEqual(['main.js']));
});
