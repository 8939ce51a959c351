import entry = require('./entry.cjs');

export = entry('typescript');
