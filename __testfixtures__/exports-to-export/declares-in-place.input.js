const path = require('path');

/** Doubles. */
exports.double = function (n) {
  return n * 2;
};

exports.Shape = class {};
module.exports['sep'] = path.sep;
