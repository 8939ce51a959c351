import type { NodeOf } from '../syntax/ast.js';
import type { Scopes } from './scope.js';
import { visitorFor } from './visitors.js';
import { Walker } from './walk.js';
export const buildScopes = (program: NodeOf<'Program'>, source: string, strict: boolean): Scopes =>
  new Walker(program, source, strict, visitorFor).run();
