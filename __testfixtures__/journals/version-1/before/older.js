with (Math) module.exports = 1;
