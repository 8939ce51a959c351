import entry from './entry.cjs';

export = entry('dirname-to-import-meta');
