// The folders in which `require` looks for a bare name besides node_modules.
import { join, resolve } from 'node:path';
import { readText } from './disk.js';
import { type Package, scriptsOf } from './packages.js';

/** The files beside a package.json that commonly start its program. */
const LAUNCHERS = ['Dockerfile', 'Procfile', 'Makefile', 'nodemon.json'];

/** `NODE_PATH=src`, `NODE_PATH="$PWD/src:lib"`, `ENV NODE_PATH src` and `"NODE_PATH": "src"`, on a line that is no comment. */
const NODE_PATH = /(?<!#.*)\bNODE_PATH(?:=|"\s*:\s*|(?<=ENV NODE_PATH) +)["']?((?:\$\(pwd\)|[^\s"'&|)])+)/g;
const WORKING_FOLDER = /^(?:\$PWD|\$\{PWD\}|\$\(pwd\)|%cd%)/i;

/** A folder that is absolute, or named by another variable, belongs to one machine. */
const foldersIn = (text: string): string[] =>
  [...text.matchAll(NODE_PATH)]
    .flatMap(([, list = '']) => list.split(/[:;]/))
    .map((folder) => folder.replace(WORKING_FOLDER, '.'))
    .filter((folder) => /^[\w.][^$%]*$/.test(folder));

/** Those of `NODE_PATH`, and the `_moduleDirectories` of the module-alias package. */
export function searchPathsOf(owner: Package): string[] {
  const { folder, manifest } = owner;
  const texts = [
    ...scriptsOf(owner).map(([, script]) => script),
    ...LAUNCHERS.map((name) => readText(join(folder, name)) ?? ''),
  ];
  const listed = '_moduleDirectories' in manifest ? [manifest._moduleDirectories].flat() : [];
  const names = [
    ...texts.filter((text) => text.includes('NODE_PATH')).flatMap(foldersIn),
    ...listed.map(String),
  ];
  return [...new Set(names.map((name) => resolve(folder, name)))];
}
