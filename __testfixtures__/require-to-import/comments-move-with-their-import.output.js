/** @license MIT */
// For reading.
import fs from 'fs'; // sync only

const LIMIT = 3;

fs.readFileSync(LIMIT);
