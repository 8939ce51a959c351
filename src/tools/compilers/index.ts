import type { Tool } from '../tool.js';
import { attw } from './attw.js';
import { tsNode } from './ts-node/index.js';
import { tsd } from './tsd.js';
import { tstyche } from './tstyche.js';
import { typescript } from './typescript/index.js';

export const COMPILERS: readonly Tool[] = [typescript, tsNode, tsd, tstyche, attw];
