const fs = require('fs');
const { join, resolve: absolute } = require('path');
const Emitter = require('events').EventEmitter;
require('./lib');
const log = require('dep')('app');
const data = module.require(__dirname + '/data.json');
var os = require('os'), limit = 10;

module.exports = { a: require('./lib').a };
