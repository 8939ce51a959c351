import lib from "./lib/index.js";
import data from './data.json' with { type: 'json' };
const again = require('./lib/index.js');
import('./lib/index.js');
const dep = require('dep');
