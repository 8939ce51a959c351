import entry from './entry.cjs';

export = entry('require-to-import');
