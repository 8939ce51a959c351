import entry = require('./entry.cjs');

export = entry('require-to-import');
