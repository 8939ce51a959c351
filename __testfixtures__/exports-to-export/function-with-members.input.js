exports = module.exports = function parse() {};
exports.version = 2;
