// Rules that read the nearest package.json find a marker now, which has neither dependencies nor engines.
import { dirname, join } from 'node:path';
import { getOrCreate } from '../../../base/collections.js';
import { ancestors, isInside, packageNameOf, relativePath } from '../../../base/paths.js';
import type { Module } from '../../../graph/module.js';
import type { Manifest } from '../../../project/packages.js';
import { tableOf } from '../snapshot.js';
import { type Demand, listIn, setRule, turnOff } from './demands.js';
import type { Effective, Rule } from './effective.js';
import type { Linted } from './linter.js';
import { sectionFor, setInSection } from './sections.js';
import type { LintView } from './view.js';

/** The folder of the nearest package.json that the run creates above the file. */
function newMarkerAbove(
  { path, package: owner }: Module,
  isCreated: (folder: string) => boolean,
): string | undefined {
  return [...ancestors(dirname(path))].find(
    (folder) => folder !== owner.folder && isInside(owner.folder, folder) && isCreated(folder),
  );
}

/** Adds an option that the owner has not set. */
function withOption(rule: Rule | undefined, key: string, value: unknown): Demand[] {
  const options = tableOf(rule?.options[0]);
  return rule && value !== undefined && options[key] === undefined
    ? setRule(rule, { ...options, [key]: value })
    : [];
}

/** `modules` lie below markers, in one package. `packageDir` is its folder, as seen from where the linter runs. */
function demandsUnderMarkers(
  modules: readonly Module[],
  now: Effective,
  manifest: Manifest,
  packageDir: string,
): Demand[] {
  const declared = {
    ...manifest.dependencies,
    ...manifest.devDependencies,
    ...manifest.peerDependencies,
    ...manifest.optionalDependencies,
  };
  const requested = modules.flatMap(({ edges }) =>
    edges.map(({ request }) => packageNameOf(request.specifier ?? '')),
  );
  const used = [...new Set(requested)].filter((name) => Object.hasOwn(declared, name)).sort();
  const hasVersion = tableOf(now.get('settings.n') ?? now.get('settings.node')).version !== undefined;
  const ofPackages = ['import', 'require'].flatMap((kind) => now.rule(`n/no-extraneous-${kind}`) ?? []);
  const ofEngines = ['es-syntax', 'es-builtins', 'node-builtins'].map((kind) =>
    now.rule(`n/no-unsupported-features/${kind}`),
  );
  return [
    ...withOption(
      now.rule('import/no-extraneous-dependencies'),
      'packageDir',
      used.length > 0 ? packageDir : undefined,
    ),
    ...ofPackages.flatMap((rule) => listIn(rule, 'allowModules', used)),
    ...ofEngines.flatMap((rule) =>
      withOption(rule, 'version', hasVersion ? undefined : manifest.engines?.node),
    ),
  ];
}

/** To these rules a marker is a package, and a file outside it is one that this package does not publish. */
const unpublishedRulesOff = (now: Effective): Demand[] =>
  ['import', 'require'].flatMap((kind) => now.rule(`n/no-unpublished-${kind}`) ?? []).flatMap(turnOff);

export function seePastMarkers(view: LintView): void {
  const { pending, linter } = view;
  const created = new Map<string, boolean>();
  const isCreated = (folder: string): boolean =>
    getOrCreate(
      created,
      folder,
      () =>
        !view.plan.program.project.packages.at(folder) &&
        pending.textOf(join(folder, 'package.json')) !== undefined,
    );
  const hidden = view.linted.filter(({ module }) => newMarkerAbove(module, isCreated) !== undefined);
  const isOnePackage = new Set(view.linted.map(({ module }) => module.package)).size === 1;
  for (const group of view.groupsOf(hidden)) {
    const [first] = group;
    const config = view.configOf(first);
    if (!first || !config) continue;
    const [path, owner] = [view.pathOf(first), first.module.package];
    const now = view.now.settingsOf(path);
    const packageDir = relativePath(linter.top.folder, owner.folder) || '.';
    const demands = demandsUnderMarkers(
      group.map(({ module }) => module),
      now,
      pending.snapshot().manifestOf(owner),
      packageDir,
    );
    const left = demands.filter((demand) => {
      const section = isOnePackage ? sectionFor(demand[0], now, view.now.linting, path, [path]) : undefined;
      return !section || !setInSection(pending, section, demand);
    });
    const leavesMarker = ({ module }: Linted): boolean =>
      module.edges.some(
        ({ target }) => target?.file && !isInside(newMarkerAbove(module, isCreated) ?? '', target.path),
      );
    if (group.some(leavesMarker)) left.push(...unpublishedRulesOff(now));
    const patterns = [
      ...new Set(
        group.map(
          ({ module }) => `${relativePath(config.folder, newMarkerAbove(module, isCreated) ?? '')}/**`,
        ),
      ),
    ];
    if (left.length > 0) view.addSection(config, patterns, left);
  }
}
