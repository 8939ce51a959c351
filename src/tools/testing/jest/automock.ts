// What jest's automatic mock of a module holds, where that can be written out by hand.
import type { ExportValue } from '../../../analyze/facts.js';
import { namePattern } from '../../../base/identifiers.js';
import type { Module } from '../../../graph/module.js';

const MOCK_FUNCTION = 'jest.fn()';
const FUNCTION = /^(async\b\s*)?(function\b|[\w$]+\s*=>|\([^()]*\)[^=;]*=>)/;
const PRIMITIVE = /^(-?\d[\w.]*|'[^'\\\n]*'|"[^"\\\n]*"|true|false|null)(?=\s*(;|$))/m;

function mockOfCode(code: string): string | undefined {
  const primitive = PRIMITIVE.exec(code);
  return FUNCTION.test(code) ? MOCK_FUNCTION : primitive?.index === 0 ? primitive[0] : undefined;
}

function mockOfVariable(text: string, variable: string): string | undefined {
  const name = namePattern(variable);
  const declared = new RegExp(
    `\\bfunction\\s*\\*?\\s*${name}\\s*[(<]|\\b(?:const|let|var)\\s+${name}\\s*=\\s*`,
  ).exec(text);
  const mock =
    declared &&
    (declared[0].startsWith('function')
      ? MOCK_FUNCTION
      : mockOfCode(text.slice(declared.index + declared[0].length)));
  // A function with members or a prototype would need those mocked too.
  return (
    (mock === MOCK_FUNCTION && new RegExp(`\\b${name}\\.[\\w$.]+\\s*=`).test(text) ? undefined : mock) ??
    undefined
  );
}

/** The code for each key: a `jest.fn()` for a function, and a primitive as it is. Nothing if any export is something else. */
export function automaticMock({ facts, text }: Module): [key: string, code: string][] | undefined {
  if (!facts || facts.requests.some((request) => request.import?.reexport)) return undefined;
  const { named, single, references } = facts.exports;
  const mockOf = ({ form, constant, start, end }: ExportValue): string | undefined =>
    form === 'method'
      ? MOCK_FUNCTION
      : constant
        ? mockOfVariable(text, constant.name)
        : mockOfCode(text.slice(start, end));
  const mockOfName = (name: string): string | undefined =>
    name === 'default' ? mockOfCode(text.split('export default ')[1] ?? '') : mockOfVariable(text, name);

  const members: [string, string | undefined][] =
    references.length === 0
      ? [...facts.esExports.names].map((name) => [name, mockOfName(name)])
      : (named?.entries.flatMap(({ keys, value }) =>
          (keys.length > 0 ? keys : ['']).map((key): [string, string | undefined] => [key, mockOf(value)]),
        ) ?? [['default', single && references.length === 1 ? mockOf(single.value) : undefined]]);
  return members.every((member): member is [string, string] => member[1] !== undefined) ? members : undefined;
}
