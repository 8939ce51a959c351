import fs from 'fs';
import { join, resolve as absolute } from 'path';
import { EventEmitter as Emitter } from 'events';
import { a } from './lib';
import dep from 'dep';
import data from './data.json' with { type: 'json' };
import os from 'os';

const log = dep('app');
var limit = 10;

module.exports = { a };
