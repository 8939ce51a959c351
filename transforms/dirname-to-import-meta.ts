import type { Facts } from '../src/analyze/facts.js';
import type { Draft } from './support/draft.js';
import type { Transform } from './support/transform.js';

/** Declares the two variables under their old names, so that no line that uses them changes. */
function declareLocations(draft: Draft, locations: Facts['locations']): void {
  const { names } = draft.facts;
  const uses = (name: string): boolean => locations.some((location) => location.name === name);
  const toPath = `${draft.coreFunction('url', 'fileURLToPath')}(import.meta.url)`;
  const hasFilename = uses('__filename') && !names.topLevel.has('__filename');
  if (hasFilename) draft.prelude.push(`const __filename = ${toPath}${draft.semicolon}`);
  if (uses('__dirname') && !names.topLevel.has('__dirname')) {
    draft.prelude.push(
      `const __dirname = ${draft.coreFunction('path', 'dirname')}(${hasFilename ? '__filename' : toPath})${draft.semicolon}`,
    );
  }
  for (const location of locations) if (location.spelledOut) draft.replaceName(location, location.name);
}

export const dirnameToImportMeta: Transform = {
  name: 'dirname-to-import-meta',
  description: 'Take __dirname and __filename from import.meta',
  file(draft) {
    const { plan, facts } = draft;
    if (!plan.converts) return;
    draft.decideGuards('location');
    // A path such as `__dirname + '/a'` is gone once its require is an import.
    const isGone = (at: number): boolean =>
      draft.runs('require-to-import') &&
      [...plan.loads].some(([load, { form }]) => form !== 'bridge' && form !== 'stay' && load.start <= at && at < load.end);
    const locations = facts.locations.filter(({ start }) => !isGone(start));
    if (locations.length === 0) return;
    if (!plan.hasImportMetaFields) return declareLocations(draft, locations);
    for (const location of locations) draft.replaceName(location, `import.meta.${location.name.slice(2)}`);
  },
};
