// Lays out a project case, and judges its conversion. __testfixtures__/README.md describes the format.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { exists, node, outputOf, project, read, REPOSITORY } from './project.js';
import { readProjectCase } from './txtar.js';

const stem = (path) => path.replace(/\.[cm]?[jt]s$/, '');
const allows = (entries, path) =>
  entries.some((entry) => (entry.endsWith('/') ? path.startsWith(entry) : stem(entry) === stem(path)));

/** The text of a file, under whichever extension it has now. */
function readRenamed(cwd, path) {
  const names = ['.$1', '.c$1', '.m$1'].map((extension) => path.replace(/\.[cm]?([jt]s)$/, extension));
  return read(cwd, [path, ...names].find((name) => exists(cwd, name)) ?? path);
}

/** The cases in a folder of the fixtures, each as its name and path. */
export function casesIn(name) {
  const folder = join(REPOSITORY, '__testfixtures__', name);
  const files = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.txtar'));
  return files.sort().map((file) => [file, join(folder, file)]);
}

export function projectCase(path) {
  const { files, values, words, pairs } = readProjectCase(path);
  const [run] = values('run');
  let expected;

  return {
    args: (values('args')[0] ?? '.').split(' '),
    install: words('install').sort(),

    /** `installed` is a folder with the `node_modules` that the case asks for. */
    setUp(installed) {
      const cwd = project({ 'package.json': '{ "name": "case" }\n', ...files });
      if (installed) outputOf(cwd, `cp -al ${JSON.stringify(join(installed, 'node_modules'))} .`);
      for (const command of [...values('setup'), ...values('passes')]) outputOf(cwd, command);
      expected ??= outputOf(cwd, run);
      return cwd;
    },

    expectConverted(cwd) {
      expect(expected).not.toBe('');
      expect(outputOf(cwd, run)).toBe(expected);
      for (const command of [...values('passes'), ...values('check')]) outputOf(cwd, command);
      for (const [file, text] of pairs('contains')) expect(readRenamed(cwd, file)).toContain(text);
      for (const [file, text] of pairs('lacks')) expect(readRenamed(cwd, file)).not.toContain(text);
      for (const file of words('unchanged')) expect(read(cwd, file)).toBe(files[file]);
      for (const [file, list] of pairs('named')) {
        const script = `import { ${list.replaceAll(' ', ', ')} } from './${file}'`;
        expect(node(cwd, '--input-type=module', '-e', script).stderr).toBe('');
      }
    },

    /** Nothing is kept or bridged without need, or without a finding. */
    expectExplained({ files: results, diagnostics, tools }) {
      const heldBack = results.filter(({ state }) => state === 'kept' || state === 'bridged');
      const isAllowed = ({ path: file, state }) =>
        allows(words('may-keep'), file) || (state === 'bridged' && allows(words('may-bridge'), file));
      expect(heldBack.filter((file) => !isAllowed(file))).toEqual([]);
      expect(diagnostics.filter(({ code }) => code === 'internal-error')).toEqual([]);
      for (const { path: file, state } of heldBack)
        expect(diagnostics).toContainEqual(expect.objectContaining({ file, kind: state }));
      const said = [
        ...diagnostics.map(({ code, message }) => `${code} ${message}`),
        JSON.stringify(tools),
      ].join('\n');
      for (const text of values('says')) expect(said).toContain(text);
    },
  };
}
