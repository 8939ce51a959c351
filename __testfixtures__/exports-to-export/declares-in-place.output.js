const path = require('path');

/** Doubles. */
export function double(n) {
  return n * 2;
}

export class Shape {}
export const sep = path.sep;

const sample = { double, Shape, sep };
export default sample;
export { sample as 'module.exports' };
