import entry from './entry.cjs';

export = entry('strict-mode');
