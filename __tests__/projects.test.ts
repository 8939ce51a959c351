// Node is the oracle: each project runs before and after its conversion.
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { listTransforms, migrate } from '../src/index.js';
import { node, outputOf, project, read, REPOSITORY } from './support/project.js';
import { readProjectCase } from './support/txtar.js';

const FOLDER = join(REPOSITORY, '__testfixtures__/projects');
const names = fs
  .readdirSync(FOLDER, { recursive: true })
  .filter((name) => name.endsWith('.txtar'))
  .sort();

const stem = (path) => path.replace(/\.[cm]?[jt]s$/, '');
const allows = (entries, path) =>
  entries.some((entry) => (entry.endsWith('/') ? path.startsWith(entry) : stem(entry) === stem(path)));

describe.each(names)('%s', (name) => {
  const { files, values, words, pairs } = readProjectCase(join(FOLDER, name));
  const [run] = values('run');
  const paths = [values('args')[0] ?? '.'];
  let expected;

  function setUp() {
    const cwd = project({ 'package.json': '{ "name": "case" }\n', ...files });
    for (const command of values('setup')) outputOf(cwd, command);
    expected ??= outputOf(cwd, run);
    return cwd;
  }

  function expectConverted(cwd) {
    expect(expected).not.toBe('');
    expect(outputOf(cwd, run)).toBe(expected);
    for (const [file, text] of pairs('contains')) expect(read(cwd, file)).toContain(text);
    for (const [file, text] of pairs('lacks')) expect(read(cwd, file)).not.toContain(text);
    for (const file of words('unchanged')) expect(read(cwd, file)).toBe(files[file]);
    for (const [file, list] of pairs('named'))
      expect(
        node(cwd, '--input-type=module', '-e', `import { ${list.replaceAll(' ', ', ')} } from './${file}'`)
          .stderr,
      ).toBe('');
  }

  test('at once', async () => {
    const cwd = setUp();
    const result = await migrate({ cwd, paths });
    expectConverted(cwd);
    const needless = result.files.filter(
      ({ path, state }) =>
        (state === 'kept' || (state === 'bridged' && !allows(words('may-bridge'), path))) &&
        !allows(words('may-keep'), path),
    );
    expect(needless).toEqual([]);
    expect(result.diagnostics.filter(({ code }) => code === 'internal-error')).toEqual([]);
    for (const { path, state } of result.files.filter((file) => /kept|bridged/.test(file.state))) {
      expect(result.diagnostics).toContainEqual(expect.objectContaining({ file: path, kind: state }));
    }
    for (const text of values('says'))
      expect(result.diagnostics.map(({ message }) => message).join('\n')).toContain(text);
    expect((await migrate({ cwd, paths, dry: true })).changes).toEqual([]);
  });

  test('one transform at a time, each of which changes nothing the second time', async () => {
    const cwd = setUp();
    for (const { name: transform } of listTransforms()) {
      await migrate({ cwd, paths, transforms: [transform] });
      expect((await migrate({ cwd, paths, transforms: [transform], dry: true })).changes).toEqual([]);
    }
    expectConverted(cwd);
  });
});
