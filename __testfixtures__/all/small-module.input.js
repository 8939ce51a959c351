'use strict';

const { readFileSync } = require('fs');
const { a } = require('./lib');

function read(name) {
  return readFileSync(`${__dirname}/${name}`) + a;
}

module.exports = read;
