import { isOneOf, scriptsMatching } from '../support/files.js';
import type { Tool } from '../tool.js';
export const grunt: Tool = {
  name: 'grunt',
  docs: 'https://gruntjs.com/getting-started#the-gruntfile',
  configs: [{ name: /^gruntfile\.js$/i, how: 'require', takesModules: false, findsRenamed: '>=1.5' }],
  // `grunt.loadTasks` requires each `.js` file of a folder.
  readers: ({ package: owner }, { program }) => [
    {
      how: 'require',
      reads: isOneOf(scriptsMatching(program, owner, ['{tasks,grunt,grunt/tasks,build/tasks}/*.js'])),
      fixedName: true,
    },
  ],
};
