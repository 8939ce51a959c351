var join = require('path').join;
var sep = require('path').sep;
// Only for the tests.
var posix = require('path').posix;
