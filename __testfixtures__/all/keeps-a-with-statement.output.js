with (Math) module.exports = require('./lib').a + PI;
