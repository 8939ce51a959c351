// Some facts are wanted of very few files, so they are not gathered for all: the file is parsed again when they are asked for.
import { isTypeScript } from '../../base/paths.js';
import type { Scopes } from '../scope/scope.js';
import { buildScopes } from '../scope/index.js';
import { parse } from '../syntax/parse.js';

/** For a file that has been analysed, and so is known to parse. */
export const reopen = (source: string, file: string): Scopes =>
  buildScopes(parse(source, file).program, source, isTypeScript(file) || file.endsWith('.mjs'));
