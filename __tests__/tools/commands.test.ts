import { describe, expect, test } from '@jest/globals';
import { resolve } from 'node:path';
import {
  type Command,
  commandsIn,
  editCommands,
  flagValues,
  insertAfter,
  offsetInFile,
  positionals,
  removeWords,
  replaceWord,
  variableOf,
} from '../../src/tools/support/commands.js';

const ROOT = resolve('/project');
const MANIFEST = resolve(ROOT, 'package.json');

const manifest = (script: string): string => JSON.stringify({ scripts: { test: script } });
const commandsOf = (script: string): Command[] => commandsIn(MANIFEST, manifest(script), ROOT);
const last = (script: string): Command => commandsOf(script).at(-1) as Command;
const values = (words: { value: string }[]): string[] => words.map(({ value }) => value);

describe('finding commands', () => {
  test.each([
    ['eslint . && jest || echo "jest; mocha" | tee log 2>&1', 'eslint jest echo tee'],
    ['CI=1 cross-env A="b c" nyc --reporter lcov --all mocha test', 'cross-env nyc mocha'],
    ['npx -y jest@29; yarn run jest; pnpm exec jest; yarn test', 'npx jest yarn jest pnpm jest yarn'],
    ['node -r a ./node_modules/.bin/jest', 'node jest'],
    ['node node_modules/ava/entrypoints/cli.mjs; node jest.js', 'node ava node'],
    ['dotenv -e .env.test -- $(npm bin)/jest', 'dotenv jest'],
    ['istanbul cover _mocha -- -R spec', 'istanbul mocha'],
    ['concurrently -n a,b "tsc -w" \'npx jest\'', 'concurrently tsc npx jest'],
    ['npm run jest # jest', 'npm'],
    ['if true; then jest > out; fi', 'true jest fi'],
  ])('%s', (script, names) => {
    expect(commandsOf(script).map(({ name }) => name)).toEqual(names.split(' '));
  });

  test('a wrapper has only its own arguments, and passes on its variables', () => {
    const [, nyc, mocha] = commandsOf('cross-env A="b c" nyc -r lcov mocha -r x --ui=tdd "a b" c');
    expect(values(nyc?.args ?? [])).toEqual(['-r', 'lcov']);
    expect(mocha?.wrapper).toBe(nyc);
    expect(variableOf(mocha as Command, 'A')?.value).toBe('b c');
    expect(values(flagValues(mocha as Command, '-r', '--ui'))).toEqual(['x', 'tdd']);
    expect(values(positionals(mocha as Command, '-r'))).toEqual(['a b', 'c']);
  });

  test('cd lasts to the end of its subshell', () => {
    expect(last('cd a && cd b && jest').folder).toBe(resolve(ROOT, 'a/b'));
    expect(last('(cd a && tsc) && jest').folder).toBe(ROOT);
    expect(last('yarn --cwd a jest').folder).toBe(resolve(ROOT, 'a'));
  });

  test('a word is located in its file, past escapes', () => {
    const script = 'echo "a" && jest';
    expect(manifest(script).slice(offsetInFile(last(script)))).toBe('jest"}}');
  });
});

describe('editing commands', () => {
  const addFlag = (file: string, text: string): string =>
    editCommands(resolve(ROOT, file), text, ROOT, ({ name, program }) =>
      name === 'jest' ? [insertAfter(program, '--ci')] : [],
    );

  test.each([
    [
      'package.json',
      manifest('concurrently "jest a" "jest"'),
      manifest('concurrently "jest --ci a" "jest --ci"'),
    ],
    ['a.sh', '# jest\ncat <<E\njest\nE\njest \\\n  a\n', '# jest\ncat <<E\njest\nE\njest --ci \\\n  a\n'],
    ['Dockerfile', 'COPY jest .\nRUN npm ci && jest\n', 'COPY jest .\nRUN npm ci && jest --ci\n'],
    ['Makefile', 'J = bin/jest\njest:\n\t@$(J) a\n', 'J = bin/jest\njest:\n\t@$(J) --ci a\n'],
    [
      '.github/workflows/a.yml',
      'steps:\n  - name: jest\n    run: |\n      tsc\n      jest\n  - run: "npx jest"\n',
      'steps:\n  - name: jest\n    run: |\n      tsc\n      jest --ci\n  - run: "npx jest --ci"\n',
    ],
  ])('in %s', (file, before, after) => {
    expect(addFlag(file, before)).toBe(after);
  });

  test('a value is replaced inside its quotes, and a flag is removed with its blank', () => {
    const edited = editCommands(MANIFEST, manifest('jest -i --config="a.js"'), ROOT, (command) => [
      ...flagValues(command, '--config').map((word) => replaceWord(word, 'a.cjs')),
      ...command.args.slice(0, 1).map((word) => removeWords(command, word)),
    ]);
    expect(edited).toBe(manifest('jest --config="a.cjs"'));
  });
});
