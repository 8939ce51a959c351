import { planOf } from '../support/plan.js';

const APP = { 'package.json': { private: true } };
const LIBRARY = { 'package.json': { name: 'kettle', version: '1.0.0', main: 'lib.js' } };

const exportsOf = async (files, options) => (await planOf(files, options)).file('lib.js').exports;

describe('the shape of a module follows its users', () => {
  const lib = 'exports.boil = () => 100;\nexports.pour = () => 1;\n';

  test('members that are only read become names', async () => {
    expect(await exportsOf({ ...APP, 'lib.js': lib, 'main.js': "require('./lib').boil();" })).toMatchObject({
      shape: 'named',
      withDefault: false,
      alias: false,
    });
  });

  test.each([
    ['writes to', 'lib.boil = () => 90;'],
    ['enumerates', 'console.log(Object.keys(lib));'],
    ['reads an inherited member of', "lib.hasOwnProperty('boil');"],
  ])('it stays one object where a user %s it', async (_, use) => {
    const main = `const lib = require('./lib');\n${use}`;
    expect(await exportsOf({ ...APP, 'lib.js': lib, 'main.js': main })).toMatchObject({
      shape: 'value',
      alias: false,
    });
  });

  test('a member of a public function is imported by name, unless someone may replace it', async () => {
    const namesFor = async (other) => {
      const { request } = await planOf({
        ...LIBRARY,
        'lib.js': 'module.exports = function kettle() {};\nmodule.exports.litres = 2;',
        'main.js': "const { litres } = require('./lib');",
        'other.js': other,
      });
      return [...request('main.js', './lib').access.names];
    };
    expect(await namesFor("require('./lib')();")).toEqual(['litres']);
    expect(await namesFor("configure(require('./lib'));")).toEqual([]);
  });

  test('consumers get the names, the default and the value for require', async () => {
    expect(await exportsOf({ ...LIBRARY, 'lib.js': lib })).toMatchObject({
      shape: 'named',
      withDefault: true,
      alias: true,
    });
  });

  test('a module that only hands on another becomes a re-export', async () => {
    const { file, request } = await planOf({
      ...APP,
      'inner.js': lib,
      'lib.js': "module.exports = require('./inner');",
      'main.js': "require('./lib').pour();",
    });
    expect(file('lib.js').exports).toMatchObject({ shape: 'forward', star: true, withDefault: false });
    expect(request('lib.js', './inner').form).toBe('reexport');
  });

  test('only a real super keeps a method in its object', async () => {
    const shapeOf = async (body) =>
      (
        await exportsOf({
          ...APP,
          'lib.js': `module.exports = { boil() { ${body} } };`,
          'main.js': "require('./lib').boil();",
        })
      ).shape;
    expect(await shapeOf("return 'super hot'; /* super */")).toBe('named');
    expect(await shapeOf('return super.toString();')).toBe('value');
  });
});
