// TypeScript, and the tools that run it.
import { bridged, kept, note } from '../entry.js';

export const codes = {
  'stubbed-module': kept(
    'Its exports are assigned to',
    'Export one object and stub its members, or pass the dependency in.',
  ),
  'untyped-require': bridged(
    'An import of it would not compile',
    'Add declarations for it, or set allowJs or resolveJsonModule, and keep JSON below rootDir.',
  ),
  'rebuild-output': note('The build output is stale', 'Run the build again.'),
};

export const messages = {};
