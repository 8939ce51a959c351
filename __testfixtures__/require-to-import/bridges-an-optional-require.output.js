import os from 'os';
import { createRequire } from 'module';

const require = createRequire(import.meta.url);

let color;
try {
  color = require('not-installed');
} catch {}
