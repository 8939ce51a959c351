import entry = require('./entry.cjs');

export = entry('add-extensions');
