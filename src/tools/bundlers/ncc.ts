import { flagValues, positionals, scriptCommands } from '../support/commands.js';
import { isOneOf, scriptsAt } from '../support/files.js';
import { bundler, outputAt } from './bundler.js';
export const ncc = bundler({
  name: 'ncc',
  package: '@vercel/ncc',
  docs: 'https://github.com/vercel/ncc#usage',
  takes: { 'import-attributes': '>=0.38.2' },
  // The extension of the entry becomes that of the bundle.
  readers: ({ bundles }) => [
    { how: 'bundle', reads: isOneOf(bundles.flatMap(({ entries }) => entries)), fixedName: true },
  ],
  bundles: ({ package: owner }, program) =>
    scriptCommands(owner, 'ncc').map((command) => {
      const [, input = { value: '.' }] = positionals(command, '-o --out -e --external --license --target');
      const entries = scriptsAt(program, command.folder, [input.value]);
      const folder = flagValues(command, '-o', '--out')[0]?.value ?? 'dist';
      return {
        entries,
        isExposed: true,
        outputs: outputAt(command.folder, folder, entries, { format: 'commonjs' }),
      };
    }),
  // The bundle has the format of its entry, and for an ES module ncc writes a package.json beside it.
  outputs: ({ bundles }, plan) =>
    bundles.flatMap(({ entries, outputs = [] }) =>
      outputs.map((output) =>
        entries.some((entry) => plan.endsAsModule(entry)) ? { ...output, format: 'module' } : output,
      ),
    ),
});
