#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { main } from './main.js';

// A run ends within seconds. With inlining, V8's optimiser takes longer than that to reach the hot functions.
setFlagsFromString('--no-turbo-inlining');

process.exitCode = await main(process.argv.slice(2));
