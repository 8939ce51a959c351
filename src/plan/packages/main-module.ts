// Finds the packages that read the main module, which an ES module entry does not set.
import type { Module } from '../../graph/module.js';

/** Whether a package's entry reads a field of the main module, and nowhere tests whether there is one. */
export function needsMainModule(module: Module): boolean {
  const uses = module.says(/\.main/)
    ? (module.text.match(/(?<!\w)(require\.main|process\.mainModule)\b.?/g) ?? [])
    : [];
  return uses.length > 0 && uses.every((use) => use.endsWith('.'));
}
