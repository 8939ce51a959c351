// Runs lebab through its API, since its command stops at the first file that it cannot handle.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const [lebabPath, ...folders] = process.argv.slice(2);
const { transform } = createRequire(import.meta.url)(lebabPath);

for (const folder of folders) {
  for (const name of readdirSync(folder, { recursive: true }).filter((one) => one.endsWith('.js'))) {
    const file = join(folder, name);
    try {
      writeFileSync(file, transform(readFileSync(file, 'utf8'), ['commonjs']).code);
    } catch (error) {
      console.error(`${file}: ${error.message}`);
    }
  }
}
