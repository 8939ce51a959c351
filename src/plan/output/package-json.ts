// Reads the layout and the plans of the files. Decides what each package.json must say after the run.
import { basename, dirname, join } from 'node:path';
import { groupBy } from '../../base/collections.js';
import { picomatch, semver } from '../../base/libraries.js';
import { isInside, relativePath } from '../../base/paths.js';
import type { RaisingFeature } from '../../diagnostics/catalogue/general.js';
import { findingIn, reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { isPublished } from '../../program/roles/index.js';
import { offsetOfField, type Package } from '../../project/packages.js';
import type { Layout } from '../format/module-format.js';
import type { FilePlan, PackagePlan } from '../plan.js';
import type { PlanState } from '../state.js';

const REQUIRE_OF_MODULE = '^20.19.0 || >=22.12.0';

interface NodeFeature {
  range: string;
  name: RaisingFeature;
  isUsed(file: FilePlan, state: PlanState): boolean;
}

/** The most demanding first. */
const FEATURES: NodeFeature[] = [
  {
    range: '^22.18.0 || >=24.2.0',
    name: 'import-meta-main',
    isUsed: ({ converts, hasImportMetaFields, facts, mainCheck }) =>
      mainCheck?.form === 'meta' || (converts && hasImportMetaFields && facts.importMetaFields.has('main')),
  },
  {
    range: REQUIRE_OF_MODULE,
    name: 'require-of-modules',
    isUsed: ({ exports, facts, path }, state) =>
      ('alias' in exports && exports.alias) ||
      (state.converts(state.program.graph.moduleAt(path)) && facts.esExports.names.has('module.exports')) ||
      state.program.graph
        .moduleAt(path)
        .edges.some((edge) => state.converts(edge.target) && state.staysRequire(edge)),
  },
  {
    range: '>=20.11.0',
    name: 'import-meta-dirname',
    isUsed: ({ converts, hasImportMetaFields, facts }) =>
      converts &&
      hasImportMetaFields &&
      (facts.locations.length > 0 ||
        facts.importMetaFields.has('dirname') ||
        facts.importMetaFields.has('filename')),
  },
  {
    range: '^18.20.0 || >=20.10.0',
    name: 'json-imports',
    isUsed: ({ converts, requests }) =>
      [...requests].some(
        ([{ via }, { json, form }]) => json && (form === 'import' || (converts && via === 'import')),
      ),
  },
  { range: '>=14.18.0', name: 'modules', isUsed: ({ converts }) => converts },
];

/** The part of `needed` that `allowed` leaves, or nothing if it allows no more than that. */
function raise(allowed: string, needed: string): string | undefined {
  const { intersects, minVersion, satisfies, subset, validRange } = semver();
  const valid = validRange(allowed, { loose: true });
  if (!valid || subset(valid, needed)) return undefined;
  const lowest = minVersion(valid)?.version ?? '0.0.0';
  const parts = needed.split(' || ').filter((part) => intersects(part, valid));
  return (
    parts.map((part) => (satisfies(lowest, part) ? part.replace(/[\d.]+/, lowest) : part)).join(' || ') ||
    needed
  );
}

function enginesField(state: PlanState, owner: Package, files: readonly FilePlan[]): PackagePlan['fields'] {
  const allowed = owner.manifest.engines?.node;
  const feature =
    typeof allowed === 'string' &&
    !state.tools.runtimeOf(owner).pinsEngines &&
    state.program.settings.target !== 'browser'
      ? FEATURES.find((one) => files.some((file) => one.isUsed(file, state)))
      : undefined;
  const raised = feature && raise(String(allowed), feature.range);
  if (!raised) return [];
  const note = reason('enginesRaised', { from: String(allowed), to: raised, feature: feature.name });
  state.notes.push(findingIn(owner.file, { ...note, at: offsetOfField(owner, ['engines']) }));
  return [[['engines', 'node'], raised]];
}

function entryOf(
  { program }: PlanState,
  { folder, manifest: { main, exports } }: Package,
): Module | undefined {
  return exports === undefined
    ? program.roles.scriptFor(join(folder, typeof main === 'string' ? main : 'index.js'))
    : undefined;
}

/** Node guesses the entry of an ES module package only with a warning. */
function completedMain(state: PlanState, owner: Package, { renames, typed }: Layout): PackagePlan['fields'] {
  const { main, name } = owner.manifest;
  const entry = entryOf(state, owner);
  if (!entry || !typed.has(owner) || renames.has(entry.path)) return [];
  if (main === undefined)
    return isPublished(owner) || entry.incoming.some(({ request }) => request.specifier === name)
      ? [[['main'], 'index.js']]
      : [];
  if (typeof main !== 'string' || /\.[cm]?js$/.test(main) || entry.path === join(owner.folder, main))
    return [];
  const isFolder = /^index\.[jt]s$/.test(basename(entry.path)) && !main.endsWith('index');
  return [[['main'], isFolder ? `${main.replace(/\/$/, '')}/index.js` : `${main}.js`]];
}

/** Without a main, Node looks for index.js, and without a start script, npm runs server.js. Neither tries another extension. */
function lostDefaults({ folder, manifest }: Package, { renames }: Layout): PackagePlan['fields'] {
  const [index, server] = ['index.js', 'server.js'].map((name) => renames.get(join(folder, name))?.to);
  const fields: PackagePlan['fields'] = [];
  if (index && manifest.main === undefined) fields.push([['main'], basename(index)]);
  if (server && manifest.scripts?.start === undefined)
    fields.push([['scripts', 'start'], `node ${basename(server)}`]);
  return fields;
}

/** New names that `"files"` would leave out of the package, though it held what they replace or serve. */
function unpublished(state: PlanState, owner: Package, { renames, markers }: Layout): string[] {
  const { files } = owner.manifest;
  const isOwn = (path: string): boolean => isInside(owner.folder, path);
  if (!Array.isArray(files)) return [];
  const patterns = files
    .filter((entry) => typeof entry === 'string' && entry && !entry.startsWith('!'))
    .map((entry) => entry.replace(/^\.?\/|\/$/g, ''));
  const matches = picomatch(
    patterns.flatMap((pattern) => [pattern, `${pattern}/**`]),
    { dot: true },
  );
  const name = (path: string): string => relativePath(owner.folder, path);
  const renamed = [...renames]
    .filter(
      ([from, { to }]) =>
        isOwn(to) && !patterns.includes(name(from)) && matches(name(from)) && !matches(name(to)),
    )
    .map(([, { to }]) => to);
  const { project } = state.program;
  const marked = markers.filter(
    ({ file, format }) =>
      format &&
      isOwn(file) &&
      !matches(name(file)) &&
      project.scriptsBelow(dirname(file)).some(({ path }) => matches(name(path))),
  );
  const setUps = [...state.setUps].flatMap(([module, { path }]) =>
    isOwn(path) &&
    !matches(name(path)) &&
    (matches(name(module.path)) ||
      state.program.roles.public.has(module) ||
      state.program.roles.scripts.has(module))
      ? path
      : [],
  );
  return [...renamed, ...marked.map(({ file }) => file), ...setUps].map(name);
}

export function planManifests(state: PlanState, layout: Layout, files: readonly FilePlan[]): PackagePlan[] {
  const byOwner = groupBy(files, ({ path }) => state.program.graph.moduleAt(path).package);
  return [...byOwner].flatMap(([owner, own]) => {
    const changes = ({ converts, path, requests }: FilePlan): boolean =>
      converts || layout.renames.has(path) || [...requests.values()].some(({ form }) => form === 'import');
    if (!own.some(changes)) return [];
    const fields =
      owner.text === undefined
        ? []
        : [...completedMain(state, owner, layout), ...enginesField(state, owner, own)];
    return {
      file: owner.file,
      setsType: layout.typed.has(owner),
      fields,
      renameFields: lostDefaults(owner, layout),
      published: unpublished(state, owner, layout),
    };
  });
}
