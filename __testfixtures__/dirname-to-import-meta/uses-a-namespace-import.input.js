import * as path from 'node:path';

console.log(path.join(__dirname, 'a'), { __filename });
