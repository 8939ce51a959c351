// The files that a web page loads as classic scripts.
import { dirname, join } from 'node:path';
import type { Module } from '../../graph/module.js';
import { readText } from '../../project/disk.js';
import type { Roles } from './roles.js';

const PAGES = /\.(html?|ejs|hbs|handlebars|njk|pug|jade|mustache)$/;
const SCRIPT_TAG = /\bscript\b[^>\n]*?\bsrc=["']([^"'?#]+)[^>\n]*/g;

function servedAs({ graph }: Roles, url: string): Module | undefined {
  return graph.modules.find(({ name }) => /^(public|static|www|assets)\//.test(name) && name.endsWith(url));
}

export function findPageScripts(roles: Roles): void {
  const { graph } = roles;
  const { project } = graph;
  for (const page of project.tree.files) {
    if (!PAGES.test(page) || project.tree.isIgnored(page)) continue;
    for (const [tag, source = ''] of (readText(page) ?? '').matchAll(SCRIPT_TAG)) {
      if (/type=["']?module/.test(tag) || source.includes('//')) continue;
      const served = source.startsWith('/') ? servedAs(roles, source) : undefined;
      const target = served ?? graph.scriptAt(join(dirname(page), source));
      if (target) roles.inPages.set(target, project.nameOf(page));
    }
  }
}
