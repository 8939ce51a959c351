// Edits of package.json.
import { jsonNode, setJson } from '../base/json.js';

/** A new field goes after the first of these that the manifest has. */
const PLACE_AFTER = ['type', 'description', 'private', 'version', 'name'];

export const setField = (text: string, path: readonly string[], value: string): string =>
  setJson(text, path, value, path.length === 1 ? PLACE_AFTER : []);

/** Passes each script of a package.json through `change`. */
export function rewriteScripts(manifest: string, change: (script: string) => string): string {
  let text = manifest;
  for (const { children: [key, value] = [] } of jsonNode(manifest, ['scripts'])?.children ?? []) {
    const script: unknown = value?.value;
    if (typeof script === 'string' && change(script) !== script)
      text = setJson(text, ['scripts', String(key?.value)], change(script));
  }
  return text;
}
