// What becomes of one call that mocks a module.
import type { LibraryCall } from '../analyze/facts.js';
import type { Range } from '../base/range.js';
import type { Access } from '../plan/packages/access.js';

export type MockForm =
  /** The mocked module is CommonJS, which `jest.doMock` reaches. A core module, or a package with two builds, needs both kinds of mock. */
  | { form: 'commonjs'; importedAs: string | undefined }
  | { form: 'unmock' }
  | { form: 'factory'; wrap: boolean; /** Exports that the factory leaves out. */ missing: string[] }
  | { form: 'manual'; specifier: string }
  | { form: 'automatic'; members: [key: string, code: string][]; asDefault: boolean; byName: boolean }
  /** `jest.requireActual` inside the factory of that module's own mock. */
  | { form: 'actual'; whole: Access['whole'] };

export type MockPlan = MockForm & {
  /** The mocks go above the file's loads, since those cannot go below them. */
  movesUp?: boolean;
};

/** One call of a mocking library, as the library that takes its place needs it. */
export interface StubbedLoad {
  call: LibraryCall;
  /** The module that it loads. */
  specifier: string;
  /** The new key of each stub. */
  keys: string[];
  /** The real module does not fill in what a stub lacks. */
  strict: boolean;
}

/** A test moves from a library that mocks `require` to one that mocks `import`. */
export interface StubbingPlan {
  /** The statements that load and set up the old library. */
  statements: Range[];
  library: string;
  loads: StubbedLoad[];
}
