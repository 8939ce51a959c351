// Every finding that a run can report. Codes are stable, and each has a page in docs/findings/.
import * as exported from './exports.js';
import * as format from './format.js';
import * as general from './general.js';
import * as hosts from './hosts.js';
import * as lifts from './lifts.js';
import * as lint from './lint.js';
import * as order from './order.js';
import * as packages from './packages.js';
import * as run from './run.js';
import * as strict from './strict.js';
import * as testing from './testing.js';
import * as typescript from './typescript.js';

export const CATALOGUE = {
  ...exported.codes,
  ...format.codes,
  ...general.codes,
  ...hosts.codes,
  ...lifts.codes,
  ...lint.codes,
  ...order.codes,
  ...packages.codes,
  ...run.codes,
  ...strict.codes,
  ...testing.codes,
  ...typescript.codes,
};

/** A code has one message for each way in which it comes about. */
export const MESSAGES = {
  ...exported.messages,
  ...format.messages,
  ...general.messages,
  ...hosts.messages,
  ...lifts.messages,
  ...lint.messages,
  ...order.messages,
  ...packages.messages,
  ...run.messages,
  ...strict.messages,
  ...testing.messages,
  ...typescript.messages,
};

export type DiagnosticCode = keyof typeof CATALOGUE;
