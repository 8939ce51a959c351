// What becomes of one call that mocks a module.
import type { Access } from '../plan/packages/access.js';

export type MockPlan =
  /** The mocked module is CommonJS, which `jest.doMock` reaches. A core module needs both kinds of mock. */
  | { form: 'commonjs'; core: boolean }
  | { form: 'factory'; wrap: boolean; /** Exports that the factory leaves out. */ missing: string[] }
  | { form: 'manual'; specifier: string }
  | { form: 'automatic'; members: [key: string, code: string][]; asDefault: boolean; byName: boolean }
  /** `jest.requireActual` inside the factory of that module's own mock. */
  | { form: 'actual'; whole: Access['whole'] };
