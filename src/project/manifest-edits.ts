// Edits of package.json.
import { setJson } from '../base/json.js';

/** A new field goes after the first of these that the manifest has. */
const PLACE_AFTER = ['type', 'description', 'private', 'version', 'name'];

export const setField = (text: string, path: readonly string[], value: string): string =>
  setJson(text, path, value, path.length === 1 ? PLACE_AFTER : []);
