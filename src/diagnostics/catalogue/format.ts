// Which files are ours to rewrite, and the names and formats that they end with.
import { kept, note } from '../entry.js';

export const codes = {
  'fixed-name': kept(
    'A file that cannot be renamed shares a folder with CommonJS',
    'Lift the finding of the other file, or move one of the two.',
  ),
  'read-as-text': kept(
    'Its text is used as data',
    'If it is really loaded as a module, load it by require or import only.',
  ),
  'bundled-file': kept('A bundle or a minified copy', 'Build it again from the converted source.'),
  'outside-paths': note('Outside the paths, and kept working', 'Convert it later by naming it in the paths.'),
  'ignored-file': note(
    'Ignored by git or built, so not rewritten',
    'Have whatever generates it write ES modules, or write the marker again.',
  ),
  'browser-script': note('A classic browser script', 'Nothing: a script tag loads it as before.'),
  'symlink-skipped': note('A symbolic link that leaves the project', 'Run cjs2esm where the link points.'),
};

export const messages = {};
