import lib from "./lib";
import data from './data';
const again = require('./lib/');
import('./lib/index');
const dep = require('dep');
