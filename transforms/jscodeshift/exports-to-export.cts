import entry = require('./entry.cjs');

export = entry('exports-to-export');
