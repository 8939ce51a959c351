// Test runners, mocks and coverage.
import { bridged, kept, warning } from '../entry.js';

export const codes = {
  'reloaded-module': kept(
    'Reloaded through require.cache',
    'Export a function that builds a fresh value, and call it in place of reloading.',
  ),
  'loader-mock': kept(
    'A mocking library reaches into it',
    'Move the test to a library for ES modules, such as esmock, or pass the dependency in.',
  ),
  'jest-mock': kept(
    'A jest mock that ES modules cannot express',
    'Give jest.mock a factory at the top level of the test, or use jest.unstable_mockModule.',
  ),
  'mocked-require': bridged(
    'A jest mock applies only to require',
    'Mock it with jest.unstable_mockModule in each test, then import it.',
  ),
  'coverage-tool': warning(
    'nyc measures nothing in ES modules',
    'Replace nyc with c8, which takes the same flags.',
  ),
};

export const messages = {};
