import entry = require('./entry.cjs');

export = entry('jest');
