import { join, sep } from 'path';
// Only for the tests.
import { posix } from 'path';
