// Reads a project case. __testfixtures__/README.md describes the format.
import fs from 'node:fs';

const FIELDS = [
  'run',
  'args',
  'install',
  'setup',
  'passes',
  'check',
  'may-bridge',
  'may-keep',
  'named',
  'contains',
  'lacks',
  'unchanged',
  'says',
];

export function readProjectCase(file) {
  const files = {};
  const fields = {};
  let current;
  for (const line of fs.readFileSync(file, 'utf8').split(/(?<=\n)/)) {
    const name = /^-- (.+) --\n$/.exec(line)?.[1];
    const field = current === undefined && /^([a-z-]+): (.*)\n$/.exec(line);
    if (field && !FIELDS.includes(field[1])) throw new Error(`${file}: unknown field ${field[1]}`);
    if (name) files[(current = name)] = '';
    else if (field) (fields[field[1]] ??= []).push(field[2]);
    else if (current !== undefined) files[current] += line;
  }
  const values = (name) => fields[name] ?? [];
  return {
    files,
    values,
    words: (name) => values(name).flatMap((value) => value.split(' ')),
    pairs: (name) =>
      values(name).map((value) => [value.slice(0, value.indexOf(' ')), value.slice(value.indexOf(' ') + 1)]),
  };
}
