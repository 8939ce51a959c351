/** @license MIT */
const LIMIT = 3;

// For reading.
const fs = require('fs'); // sync only

fs.readFileSync(LIMIT);
