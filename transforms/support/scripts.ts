import { jsonNode, setJson } from '../../src/base/json.js';
import type { TextChange } from './transform.js';

/** Passes each script of a package.json through `change`. */
export function rewriteScripts(file: string, change: (script: string) => string): TextChange {
  return {
    file,
    rewrite(original) {
      let text = original;
      for (const { children: [key, value] = [] } of jsonNode(original ?? '', ['scripts'])?.children ?? []) {
        const script: unknown = value?.value;
        if (text !== undefined && typeof script === 'string' && change(script) !== script) text = setJson(text, ['scripts', String(key?.value)], change(script));
      }
      return text;
    },
  };
}
