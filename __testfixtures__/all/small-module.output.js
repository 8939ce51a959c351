import { readFileSync } from 'fs';
import { dirname } from 'path';
import { fileURLToPath } from 'url';
import { a } from './lib/index.js';

const __dirname = dirname(fileURLToPath(import.meta.url));

function read(name) {
  return readFileSync(`${__dirname}/${name}`) + a;
}

export default read;
export { read as 'module.exports' };
