import entry from './entry.cjs';

export = entry('add-extensions');
