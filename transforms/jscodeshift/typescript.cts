import entry from './entry.cjs';

export = entry('typescript');
