import entry = require('./entry.cjs');

export = entry('strict-mode');
