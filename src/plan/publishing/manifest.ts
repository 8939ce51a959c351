// The edits by which a package.json comes to present an ES module package.
import type { Node } from 'jsonc-parser';
import { applyEdits, type Edit } from '../../base/edits.js';
import { jsonNode, setJson } from '../../base/json.js';
import type { MapTarget } from './exports-map.js';

/** Adds the map. A `browser` path is among its conditions now, where it would only say the same twice. */
export function withExportsMap(manifest: string, map: Record<string, MapTarget>): string {
  const text = setJson(manifest, ['exports'], map, ['types', 'typings', 'main', 'type']);
  const browser = jsonNode(text, ['browser']);
  const fields = browser?.parent?.parent?.children ?? [];
  const previous = fields[fields.findIndex((field) => field === browser?.parent) - 1];
  if (browser?.type !== 'string' || !previous) return text;
  return text.slice(0, previous.offset + previous.length) + text.slice(browser.offset + browser.length);
}

const pathsIn = (node: Node): string[] =>
  node.type === 'string'
    ? [String(node.value)]
    : (node.type === 'property' ? (node.children?.slice(1) ?? []) : (node.children ?? [])).flatMap(pathsIn);

function requireOnlyKeys(node: Node, isModule: (path: string) => boolean): Edit[] {
  const fields = node.type === 'object' ? (node.children ?? []) : [];
  const keys = fields.map(({ children: [key] = [] }) => String(key?.value));
  const [key, value] = fields.at(-1)?.children ?? [];
  if (key?.value === 'require' && value && !keys.includes('import') && !keys.includes('default'))
    return pathsIn(value).every(isModule)
      ? [{ start: key.offset, end: key.offset + key.length, text: '"default"' }]
      : [];
  return fields.flatMap(({ children: [, inner] = [] }) => (inner ? requireOnlyKeys(inner, isModule) : []));
}

/** `{ "require": "./index.js" }`  →  `{ "default": "./index.js" }`, where an import would find nothing and the file is an ES module. */
export function withImportConditions(manifest: string, isModule: (path: string) => boolean): string {
  const map = jsonNode(manifest, ['exports']);
  return map ? applyEdits(manifest, requireOnlyKeys(map, isModule)) : manifest;
}
