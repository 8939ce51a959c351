// The exports of a file, and what a package publishes.
import { kept, message, note, warning } from '../entry.js';

export const codes = {
  'exports-for-tool': kept(
    'No ES exports give its tool what it reads',
    'Write out the members that the tool reads, and load the file with import everywhere else.',
  ),
  'require-form-dropped': warning(
    'require no longer gives the same value',
    'Load the file with import, or add `.default` to the require.',
  ),
  'major-release': warning(
    'This is a major release',
    'Raise the major version, and say in the release notes that the package is now an ES module.',
  ),
  'exports-map': note(
    'The exports map of the package',
    'Take out the paths that are not meant for consumers, while you are making a major release.',
  ),
  'readme-example': note('An example in the README', 'Read the prose around it, which is as it was.'),
};

export const messages = {
  replacesExportsLate: message('late-exports', () => 'The file replaces `module.exports` inside a function.'),
  membersUnknown: message(
    'exports-for-tool',
    ({ tool }: { tool: string }) =>
      `${tool} looks among the named exports, and the file does not show which members its value has.`,
  ),
  defaultNotAlone: message(
    'exports-for-tool',
    ({ tool, requirer = 'other code' }: { tool: string; requirer?: string }) =>
      `${tool} wants the default to be the only export, and ${requirer} needs a second one.`,
  ),
  publicFormDropped: message(
    'require-form-dropped',
    () => 'Consumers that require this file now get its namespace, with the old value under `default`.',
  ),
  unusedFormDropped: message(
    'require-form-dropped',
    () =>
      'Nothing is seen to load this file, so it has plain ES exports. A require of it would get its namespace.',
  ),
  formDroppedForTool: message(
    'require-form-dropped',
    ({ tool }: { tool: string }) =>
      `Nothing is seen to load this file, and ${tool} cannot parse the export for require. It has named exports alone, so a require would get the same keys, read-only.`,
  ),
  majorRelease: message(
    'major-release',
    ({ name }: { name: string }) =>
      `${name} now offers only what import needs, which makes its next version a major release.`,
  ),
  exportsMapAdded: message(
    'exports-map',
    () =>
      'package.json gains an exports map. The paths that consumers could require still find their files, and can be imported too.',
  ),
  conditionOpened: message(
    'exports-map',
    () =>
      'The exports map offered a file to require alone. Its condition is now "default", so that it can be imported.',
  ),
  examplesRewritten: message('readme-example', ({ count }: { count: number }) =>
    count === 1
      ? 'One example now loads the package with import.'
      : `${count} examples now load the package with import.`,
  ),
  exampleShowsRequire: message(
    'readme-example',
    () => 'This example is there to show require, which now gives a namespace. Reword it or take it out.',
  ),
  deletesExports: message('module-object', () => 'The file deletes `module.exports`.'),
};
