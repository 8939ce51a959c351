import entry from './entry.cjs';

export = entry('jest');
