// Dependencies, and how they can be imported.
import { bridged, kept, warning } from '../entry.js';

export const codes = {
  'unresolved-require': bridged('The module is not found', 'Install, build or correct it, and run again.'),
  'require-only': bridged('Only require can load it', 'Upgrade the package, or read the file with node:fs.'),
  'dual-package': bridged(
    'An import would load another build',
    'Convert or upgrade the other users of the package, then import it.',
  ),
  'needs-parent': bridged(
    'It asks who required it',
    'Pass it the path that it needs, or use a package that does not read module.parent.',
  ),
  'dependency-not-installed': warning(
    'A dependency is not installed',
    'Install the dependencies before converting: that gives named imports, and shows whether there is a default export.',
  ),
  'main-module': kept(
    'The started script is looked up through require.main',
    'Read process.argv[1] in place of require.main or process.mainModule.',
  ),
};

export const messages = {};
