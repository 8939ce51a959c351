const os = require('os');

let color;
try {
  color = require('not-installed');
} catch {}
