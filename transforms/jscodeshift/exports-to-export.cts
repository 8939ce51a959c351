import entry from './entry.cjs';

export = entry('exports-to-export');
