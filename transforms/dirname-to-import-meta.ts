import type { Facts } from '../src/analyze/facts.js';
import type { FileEditor } from './editor/file-editor.js';
import type { Transform } from './transform.js';

/** Declares the two variables under their old names, so that no line that uses them changes. */
function declareLocations(editor: FileEditor, locations: Facts['locations']): void {
  const { names } = editor.facts;
  const uses = (name: string): boolean => locations.some((location) => location.name === name);
  const toPath = `${editor.coreFunction('url', 'fileURLToPath')}(import.meta.url)`;
  const hasFilename = uses('__filename') && !names.topLevel.has('__filename');
  if (hasFilename) editor.prelude.push(`const __filename = ${toPath}${editor.semicolon}`);
  if (uses('__dirname') && !names.topLevel.has('__dirname')) {
    editor.prelude.push(
      `const __dirname = ${editor.coreFunction('path', 'dirname')}(${hasFilename ? '__filename' : toPath})${editor.semicolon}`,
    );
  }
  for (const location of locations) if (location.spelledOut) editor.replaceName(location, location.name);
}

export const dirnameToImportMeta: Transform = {
  name: 'dirname-to-import-meta',
  description: 'Take __dirname and __filename from import.meta',
  file(editor) {
    const { plan, facts } = editor;
    if (!plan.converts) return;
    editor.decideGuards('location');
    // A path such as `__dirname + '/a'` is gone once its require is an import.
    const isGone = (at: number): boolean =>
      editor.runs('require-to-import') &&
      [...plan.requests].some(
        ([request, { form }]) =>
          form !== 'bridge' && form !== 'stay' && request.start <= at && at < request.end,
      );
    const locations = facts.locations.filter(({ start }) => !isGone(start));
    if (locations.length === 0) return;
    if (!plan.hasImportMetaFields) return declareLocations(editor, locations);
    for (const location of locations) editor.replaceName(location, `import.meta.${location.name.slice(2)}`);
  },
};
