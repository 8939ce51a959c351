import old from './old.cjs';
import a from './lib/a.js';

console.log(old, a);
