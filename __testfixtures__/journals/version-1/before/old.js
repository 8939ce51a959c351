with (Math) module.exports = require('./older');
