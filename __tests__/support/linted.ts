// Converts a few files without writing them, for the tests of what linters and formatters are told.
import { migrate } from '../../src/index.js';
import { project } from './project.js';

/** `files` maps paths to texts; an object stands for its JSON. `tools` are the devDependencies. */
export async function convertWith(tools, files, options = {}) {
  const all = {
    ...files,
    'package.json': { private: true, devDependencies: tools, ...files['package.json'] },
  };
  const texts = Object.fromEntries(
    Object.entries(all).map(([path, value]) => [
      path,
      typeof value === 'object' ? `${JSON.stringify(value, null, 2)}\n` : value,
    ]),
  );
  const result = await migrate({ cwd: project(texts), paths: ['.'], dry: true, workers: 0, ...options });
  const changeOf = (path) => result.changes.find((change) => change.path === path);
  const text = (path) => changeOf(path)?.after ?? texts[path];
  return {
    result,
    text,
    json: (path) => JSON.parse(text(path)),
    nameOf: (path) => changeOf(path)?.newPath ?? path,
    said: (code) => result.diagnostics.filter((one) => one.code === code).map(({ message }) => message),
  };
}

export const PLAIN = "console.log(require('path').sep);\n";
export const USES_META = 'console.log(__dirname);\n';
export const STAYS_COMMONJS = 'with (Math) module.exports = PI;\n';
export const READS_JSON = {
  'main.js': "const { a } = require('./a.json');\nconsole.log(a);\n",
  'a.json': { a: 1 },
};
