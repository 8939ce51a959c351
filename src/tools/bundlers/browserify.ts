import { resolve } from 'node:path';
import { flagValues, positionals, scriptCommands } from '../support/commands.js';
import { scriptsAt, scriptsMatching, scriptsNamedBy, usersOf } from '../support/files.js';
import { bundler, outputAt } from './bundler.js';
const COMMANDS = ['browserify', 'watchify', 'budo'];
const VALUED_FLAGS =
  '-o --outfile -t --transform -g -p --plugin -s --standalone -x --external -i --ignore -u --exclude';

export const browserify = bundler({
  name: 'browserify',
  commands: COMMANDS,
  docs: 'https://github.com/browserify/browserify#usage',
  takes: { modules: false },
  bundles: ({ package: owner }, program) => [
    ...scriptCommands(owner, ...COMMANDS).map((command) => {
      const paths = positionals(command, VALUED_FLAGS).map(({ value }) => resolve(command.folder, value));
      const entries = [
        ...scriptsAt(program, command.folder, paths),
        ...scriptsMatching(program, owner, paths),
      ];
      return {
        entries,
        outputs: outputAt(command.folder, flagValues(command, '-o', '--outfile')[0]?.value, entries, {
          format: 'script',
        }),
      };
    }),
    { entries: scriptsNamedBy(program, usersOf(program, owner, /^(browserify|watchify)$/)) },
  ],
});
