// Converts a few files without writing or checking them, for tests of the text that the transforms make.
import { runTransforms } from '../../src/edit/outputs.js';
import { TRANSFORMS } from '../../transforms/index.js';
import { planOf } from './plan.js';

/** The text of each changed file, by its path before the run. The arguments are those of `planOf`. */
export async function outputsOf(files, options) {
  const { plan, program } = await planOf(files, options);
  const { outputs, faults } = await runTransforms(plan, TRANSFORMS);
  if (faults.length > 0) throw new Error(JSON.stringify(faults));
  return Object.fromEntries([...outputs].map(([path, { after }]) => [program.project.nameOf(path), after]));
}

/** Options under which a made-up tool reads the files that match. */
export const readBy = (pattern, reader) => ({
  tools: [
    {
      name: 'gadget',
      docs: 'https://example.com/',
      detect: (setup) => setup,
      readers: () => [{ reads: ({ name }) => pattern.test(name), ...reader }],
    },
  ],
});

export const lines = (...texts) => `${texts.join('\n')}\n`;
