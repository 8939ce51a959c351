// The yardstick: read and parse every file below a folder, and nothing else.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const { parse } = createRequire(import.meta.url)('@babel/parser');

for (const folder of process.argv.slice(2)) {
  for (const name of readdirSync(folder, { recursive: true })) {
    if (name.endsWith('.js'))
      parse(readFileSync(join(folder, name), 'utf8'), {
        sourceType: 'script',
        allowReturnOutsideFunction: true,
      });
  }
}
