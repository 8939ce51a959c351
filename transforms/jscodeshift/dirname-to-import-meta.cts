import entry = require('./entry.cjs');

export = entry('dirname-to-import-meta');
