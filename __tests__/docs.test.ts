// Runs the examples of the manual.
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { parseArguments } from '../bin/arguments.js';
import { FLAGS } from '../bin/flags.js';
import { CATALOGUE } from '../src/diagnostics/index.js';
import { listTransforms, migrate, transformSource } from '../src/index.js';
import { node, outputOf, project, read, REPOSITORY, write } from './support/project.js';

const sectionsOf = (page, mark) =>
  new Map(
    read(REPOSITORY, page)
      .split(`\n${mark} `)
      .slice(1)
      .map((text) => [text.split('\n', 1)[0], text]),
  );
const blockIn = (text, label) => new RegExp(`^\`\`\`js ${label}\n([^]*?)^\`\`\``, 'm').exec(text)?.[1];

/** A line `// name` begins a file, and `// cjs2esm …` gives flags. */
function layOut(block) {
  const files = {};
  let [name, flags] = ['a.js', []];
  for (const line of block.split(/(?<=\n)/)) {
    if (line.startsWith('// cjs2esm ')) flags = line.trim().split(' ').slice(2);
    else if (line.startsWith('// ')) files[(name = line.slice(3).trim())] = '';
    else files[name] = (files[name] ?? '') + line;
  }
  return { files, options: { ...parseArguments(['.', ...flags]).options, cwd: project(files) } };
}

describe('findings.md', () => {
  const entries = new Map(
    fs
      .readdirSync(join(REPOSITORY, 'docs/findings'))
      .map((page) => [page.replace(/\.md$/, ''), read(REPOSITORY, `docs/findings/${page}`)]),
  );
  const codesOf = async (block) =>
    (await migrate({ ...layOut(block).options, dry: true })).diagnostics.map(({ code }) => code);

  test('has an entry with a before and after for each code, and no other', () => {
    expect(
      [...entries]
        .filter(([, text]) => /before[^]*after/i.test(text))
        .map(([code]) => code)
        .sort(),
    ).toEqual(Object.keys(CATALOGUE).sort());
  });

  test('lists each code with its title', () => {
    const index = read(REPOSITORY, 'docs/findings.md');
    const missing = Object.entries(CATALOGUE).filter(
      ([code, { title }]) => !index.includes(`(findings/${code}.md) | ${title} |`),
    );
    expect(missing).toEqual([]);
  });

  test.each([...entries].filter(([, text]) => blockIn(text, 'before')))(
    '%s shows before and is gone after',
    async (code, text) => {
      expect(await codesOf(blockIn(text, 'before'))).toContain(code);
      expect(await codesOf(blockIn(text, 'after'))).not.toContain(code);
    },
  );
});

describe('transforms.md', () => {
  const sections = sectionsOf('docs/transforms.md', '##');
  const names = listTransforms().map(({ name }) => name);

  test('has the transforms in pipeline order', () =>
    expect([...sections.keys()].slice(0, names.length)).toEqual(names));

  test.each([...sections].filter(([, text]) => blockIn(text, 'input')))(
    '%s does what it shows',
    async (name, text) => {
      expect(
        (await transformSource(blockIn(text, 'input'), { cwd: project(), transforms: [name] })).code,
      ).toBe(blockIn(text, 'output'));
    },
  );
});

test('command-line.md has every flag', () => {
  expect(
    Object.keys(FLAGS).filter(
      (flag) => !new RegExp(`\`--${flag}[ \`]`).test(read(REPOSITORY, 'docs/command-line.md')),
    ),
  ).toEqual([]);
});

test('the script of library.md converts the example project', () => {
  const root = project();
  fs.cpSync(join(REPOSITORY, 'examples/shop'), root, { recursive: true });
  const before = outputOf(root, 'node src/main.js');
  write(root, { 'node_modules/migrate.mjs': blockIn(read(REPOSITORY, 'docs/library.md'), 'script') });
  fs.symlinkSync(REPOSITORY, join(root, 'node_modules/cjs2esm-codemod'));
  expect(outputOf(root, 'node node_modules/migrate.mjs')).toMatch(
    /8 native, 0 bridged, 1 kept[^]*npm test passes: 1 test/,
  );
  expect(outputOf(root, 'node src/main.js')).toBe(before);
});

test("the README's before becomes its after, and its table has every page", async () => {
  const readme = read(REPOSITORY, 'README.md');
  const { options } = layOut(blockIn(readme, 'before'));
  await migrate(options);
  for (const [name, text] of Object.entries(layOut(blockIn(readme, 'after')).files))
    expect(read(options.cwd, name).trim()).toBe(text.trim());
  expect(
    fs
      .readdirSync(join(REPOSITORY, 'docs'))
      .filter((page) => page.endsWith('.md') && !readme.includes(`(docs/${page})`)),
  ).toEqual([]);
});

test("the README's run is how the report on the example project begins", () => {
  const shown = /^```text run\n([^]*?)^```/m.exec(read(REPOSITORY, 'README.md'))[1];
  const root = project();
  fs.cpSync(join(REPOSITORY, 'examples/shop'), root, { recursive: true });
  const report = node(root, join(REPOSITORY, 'dist/bin/cjs2esm.js'), '.').stdout;
  expect(report.slice(0, shown.length)).toBe(shown);
});
