// Tells a report of ours from the project's own files. It names every file, but nothing loads one through it.

/** How each reporter's text begins. */
const BEGINNINGS = [
  /^(Dry run: \d+ |Changed \d+ |Nothing to change\.|Nothing was changed\.|.{0,500} fails before any change)/,
  /^diff --git /,
  /^\{\s*"version": 1,\s*"root": .*\s*"written": /,
  /^<!doctype html>[^]{0,500}<title>cjs2esm: /,
  /^<!-- cjs2esm -->/,
  /^::(notice|error) title=cjs2esm::/,
];

export const isReportText = (text: string): boolean => BEGINNINGS.some((beginning) => beginning.test(text));
