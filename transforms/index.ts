import { addExtensions } from './add-extensions.js';
import { dirnameToImportMeta } from './dirname-to-import-meta.js';
import { exportsToExport } from './exports-to-export/index.js';
import { jest } from './jest/index.js';
import { keepCommonJs } from './keep-commonjs.js';
import { packageType } from './package-type.js';
import { requireToImport } from './require-to-import/index.js';
import { strictMode } from './strict-mode.js';
import type { Transform } from './transform.js';
import { typescript } from './typescript/index.js';

/**
 * In pipeline order, which matters when they are run one at a time: the first three read what only the untouched
 * source shows, and until the last one sets the type, every file that is not set aside counts as unfinished.
 */
export const TRANSFORMS: readonly Transform[] = [
  keepCommonJs,
  typescript,
  jest,
  requireToImport,
  exportsToExport,
  dirnameToImportMeta,
  strictMode,
  addExtensions,
  packageType,
];
