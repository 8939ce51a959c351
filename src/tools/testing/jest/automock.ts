// What jest's automatic mock of a module holds, where that can be written out.
// https://jestjs.io/docs/jest-object#jestcreatemockfrommodulemodulename
import type { ValueSketch } from '../../../analyze/facts.js';
import { sketchExports } from '../../../analyze/mocks/export-sketches.js';
import { isIdentifierName } from '../../../base/identifiers.js';
import type { Module } from '../../../graph/module.js';

type Members = [key: string, code: string][];

const known = new WeakMap<Module, Members | undefined>();

function mockOf(sketch: ValueSketch): string | undefined {
  if (sketch.kind === 'function') return 'jest.fn()';
  if (sketch.kind === 'array') return '[]';
  if (sketch.kind !== 'object') return sketch.kind === 'primitive' ? sketch.code : undefined;
  const members = mockMembers(sketch.members);
  const isPlain = members?.every(([key]) => isIdentifierName(key));
  return isPlain
    ? `{ ${members?.map((member) => member.join(': ')).join(', ')} }`.replace('{  }', '{}')
    : undefined;
}

function mockMembers(sketches: [key: string, value: ValueSketch][]): Members | undefined {
  const members = sketches.map(([key, sketch]): [string, string | undefined] => [key, mockOf(sketch)]);
  return members.every((member): member is [string, string] => member[1] !== undefined) ? members : undefined;
}

function writeOut({ facts, text, path }: Module): Members | undefined {
  if (!facts || facts.requests.some((request) => request.import?.reexport)) return undefined;
  return mockMembers(sketchExports(text, path, facts.exports, facts.esExports.names));
}

/** The code for each key: a `jest.fn()` for a function, and an empty array for an array, a primitive as it is. Nothing if any export is something else. */
export function automaticMock(module: Module): Members | undefined {
  if (!known.has(module)) known.set(module, writeOut(module));
  return known.get(module);
}
