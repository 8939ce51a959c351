// Finds the places where a project names a version of Node.
import { basename, join } from 'node:path';
import { withoutBom } from '../../../base/encoding.js';
import { jsonNode } from '../../../base/json.js';
import { ancestors } from '../../../base/paths.js';
import { isPublished } from '../../../program/roles/entry-points.js';
import { entriesIn, readText } from '../../../project/disk.js';
import type { Project } from '../../../project/index.js';
import { declaredRange, offsetOfField, type Package } from '../../../project/packages.js';
import { allValues, entriesOf, itemsOf, readConfig } from '../../support/config.js';

export interface NodeMention {
  /** As written, less any `v`: `18`, `20.11` or `22.3.0`. A missing part means the newest. */
  version: string;
  file: string;
  at: number;
}

const LTS_LINES: Record<string, string | undefined> = {
  argon: '4',
  boron: '6',
  carbon: '8',
  dubnium: '10',
  erbium: '12',
  fermium: '14',
  gallium: '16',
  hydrogen: '18',
  iron: '20',
  jod: '22',
  krypton: '24',
};

/** In each pattern, the one group is the version. */
const PIN_FILES: [name: RegExp, pattern: RegExp][] = [
  [/^\.(nvmrc|node-version)$/, /^\s*(?:lts\/)?([\w.]+)/dg],
  [/^\.tool-versions$/, /^node(?:js)?\s+([\w.]+)/dgm],
  [
    /^Dockerfile(\.[\w.-]+)?$|\.[dD]ockerfile$/,
    /^\s*(?:FROM\s+(?:--\S+\s+)?(?:\S+\/)?node:|ARG\s+NODE_VERSION=["']?)([\w.]+)/dgim,
  ],
];
const CI_FILE =
  /(^|\/)(\.github\/workflows\/[^/]+|\.travis|\.?appveyor|\.circleci\/config|\.gitlab-ci|azure-pipelines)\.ya?ml$/;
const VERSION_KEY = /^(node([-_]?js)?([-_]?versions?)?)$/i;

function versionOf(text: string): string | undefined {
  return (
    LTS_LINES[text.toLowerCase().replace(/^lts\//, '')] ??
    /^v?(\d+(?:\.\d+){0,2})(?:\.[x*])*$/.exec(text)?.[1]
  );
}

function inPinFile(file: string): NodeMention[] {
  const [, pattern] = PIN_FILES.find(([name]) => name.test(basename(file))) ?? [];
  return [...((pattern && withoutBom(readText(file) ?? '').matchAll(pattern)) ?? [])].flatMap((match) => {
    const version = versionOf(match[1] ?? '');
    return version ? { version, file, at: match.indices?.[1]?.[0] ?? 0 } : [];
  });
}

function inManifest(owner: Package, field: 'volta' | 'engines'): NodeMention[] {
  const version = versionOf(String(jsonNode(owner.text ?? '', [field, 'node'])?.value));
  return version ? [{ version, file: owner.file, at: offsetOfField(owner, [field, 'node']) }] : [];
}

/** A host runs an application on the one version that `engines` names. For a library it is only a claim. */
export const pinInEngines = (owner: Package): NodeMention[] =>
  isPublished(owner) && declaredRange(owner, 'firebase-functions') === undefined
    ? []
    : inManifest(owner, 'engines');

/** The pins of the Node that runs a package: its own, or else those of the nearest folder above that has any. */
export function findPins({ root }: Project, owner: Package): NodeMention[] {
  for (const folder of ancestors(owner.folder)) {
    const files = entriesIn(folder).flatMap((entry) =>
      entry.isFile() ? inPinFile(join(folder, entry.name)) : [],
    );
    const pins =
      folder === owner.folder ? [...files, ...inManifest(owner, 'volta'), ...pinInEngines(owner)] : files;
    if (pins.length > 0 || folder === root) return pins;
  }
  return [];
}

function inCiConfig(file: string): NodeMention[] {
  const config = readConfig(file);
  const entries = allValues(config?.root).flatMap(entriesOf);
  return entries.flatMap(([key, value]) =>
    itemsOf(value).flatMap(({ start, end }) => {
      // The text is read, since YAML takes 0.10 for a number.
      const text = config?.text.slice(start, end).replace(/["']/g, '') ?? '';
      const written = VERSION_KEY.test(key)
        ? text
        : key === 'image'
          ? /(?:^|\/)node:([\d.]+)/.exec(text)?.[1]
          : undefined;
      const version = written && versionOf(written);
      return version ? { version, file, at: start } : [];
    }),
  );
}

export const findCiVersions = (project: Project): NodeMention[] =>
  [...project.tree.files]
    .filter((file) => /\.ya?ml$/.test(file) && CI_FILE.test(project.nameOf(file)))
    .flatMap(inCiConfig);
