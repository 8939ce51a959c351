// The findings that follow from a finished plan, and the state of each file.
import { dirname } from 'node:path';
import { groupBy } from '../../base/collections.js';
import { isInside, isRelative, packageNameOf } from '../../base/paths.js';
import type { Finding } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { realPath } from '../../project/disk.js';
import { type Package, scriptsOf } from '../../project/packages.js';
import { isScript } from '../../project/source-file.js';
import type { FileState } from '../../result.js';
import type { PlanState } from '../state.js';
import type { Layout } from '../format/module-format.js';
import { isPublished } from '../../program/roles/index.js';

/** The reasons for `createRequire` in a converted file that are no require. */
function otherBridges(state: PlanState, module: Module): Finding[] {
  if (!state.converts(module) || !module.facts) return [];
  return module.facts.requireApi
    .filter(({ member }) => member !== 'mainModule')
    .map(({ member, at }) =>
      state.finding(module, {
        code: 'require-api',
        at,
        message: member ? `require.${member} stays.` : 'require is used as a value.',
      }),
    );
}

export function stateOf(state: PlanState, module: Module): FileState {
  const eligibility = state.eligibility.get(module) ?? 'skipped';
  if (eligibility !== 'convert') return eligibility;
  const bridged = module.edges.some(
    (edge) => state.bridges.has(edge) || (edge.request.via === 'require' && !state.isOpen(edge)),
  );
  return bridged || otherBridges(state, module).length > 0 ? 'bridged' : 'native';
}

function uninstalled(state: PlanState): Finding[] {
  const edges = state
    .converting()
    .flatMap((module) => module.edges)
    .filter(
      (edge) =>
        edge.resolution.kind === 'missing' &&
        !isRelative(edge.request.specifier ?? '') &&
        state.isOpen(edge) &&
        !state.bridges.has(edge),
    );
  return [...groupBy(edges, ({ request }) => packageNameOf(request.specifier ?? ''))].flatMap(
    ([name, [first, ...more]]) => {
      const others =
        more.length > 0 ? ` here and in ${more.length} more ${more.length > 1 ? 'places' : 'place'}` : '';
      return first
        ? state.finding(first.from, {
            code: 'dependency-not-installed',
            at: first.request.start,
            message: `${name} is not installed, so it is imported by its default${others}.`,
          })
        : [];
    },
  );
}

/** Whether the value that such code assigns to is a primitive or frozen is only known at run time. */
function strictNote(state: PlanState): Finding[] {
  const [first, ...more] = state
    .converting()
    .filter(({ facts }) => facts?.strict.assignsToArgument !== undefined);
  const subject = more.length > 0 ? `This file and ${more.length} more assign` : 'This file assigns';
  const message = `${subject} to properties of arguments. Where one is a primitive or frozen, that was ignored and now throws.`;
  return first
    ? [state.finding(first, { code: 'now-strict', at: first.facts?.strict.assignsToArgument, message })]
    : [];
}

function layoutNotes(state: PlanState, { renames, markers, stranded }: Layout): Finding[] {
  const { project, graph } = state.program;
  const outside = state.modules.filter(
    (module) =>
      state.eligibility.get(module) === 'skipped' && !module.file?.selected && renames.has(module.path),
  );
  const marked = markers
    .filter(({ format }) => format === 'commonjs')
    .flatMap(({ file }): Finding[] => {
      const below = project.scriptsBelow(dirname(file));
      const frozen = below.find((script) => script.frozen);
      const first = frozen ?? below.find(({ selected }) => !selected);
      const message = `${project.nameOf(dirname(file))}/ stays CommonJS under a package.json of its own.`;
      return first
        ? [
            state.finding(graph.moduleAt(first.path), {
              code: frozen ? 'ignored-file' : 'outside-paths',
              message,
            }),
          ]
        : [];
    });
  return [
    ...outside.map((module) =>
      state.finding(module, {
        code: 'outside-paths',
        message: `The file stays CommonJS as ${project.nameOf(renames.get(module.path)?.to ?? '')}.`,
      }),
    ),
    ...marked,
    ...stranded
      .filter(({ file }) => file?.frozen ?? !file?.selected)
      .map((module) =>
        state.finding(module, {
          code: 'manual-config',
          message:
            'This CommonJS file now lies in a package of ES modules, and is not ours to rename. Give it the extension .cjs.',
        }),
      ),
  ];
}

function packageNotes(state: PlanState, owner: Package): Finding[] {
  const { roles, settings } = state.program;
  const findings: Finding[] = [];
  const add = (code: Finding['code'], near: string, message: string): unknown =>
    findings.push({ code, file: owner.file, at: Math.max(0, owner.text?.indexOf(near) ?? 0), message });
  const covered = scriptsOf(owner).find(([, script]) => /\b(nyc|istanbul)\b/.test(script));
  if (covered)
    add(
      'coverage-tool',
      `"${covered[0]}"`,
      `The script ${covered[0]} runs nyc, which will now report no coverage and still pass its thresholds.`,
    );
  const own = state.converting().filter((module) => module.package === owner);
  const hidden = own.some(
    (module) => !roles.public.has(module) && module.incoming.some(({ from }) => roles.public.has(from)),
  );
  if (isPublished(owner) && owner.manifest.exports === undefined && settings.public.length === 0 && hidden) {
    add(
      'deep-imports',
      '"name"',
      'Only the entry point is treated as public, though the package has no exports map to stop consumers from requiring other files.',
    );
  }
  return findings;
}

function linkNotes({ program: { project } }: PlanState): Finding[] {
  return project.tree.links.flatMap((link): Finding[] => {
    const real = realPath(link);
    const leaves = real !== undefined && !isInside(project.root, real) && !link.endsWith('node_modules');
    const matters = leaves && project.selection.includes(link) && (isScript(link) || !/\.\w+$/.test(link));
    return matters
      ? [
          {
            code: 'symlink-skipped',
            file: link,
            at: 0,
            message: 'The link points outside the project, so what it leads to is not converted.',
          },
        ]
      : [];
  });
}

export function collectFindings(state: PlanState, layout: Layout, owners: readonly Package[]): Finding[] {
  return [
    ...state.reasons.values(),
    ...state.bridges.values(),
    ...state.modules.flatMap((module) => otherBridges(state, module)),
    ...state.notes,
    ...uninstalled(state),
    ...strictNote(state),
    ...layoutNotes(state, layout),
    ...owners.flatMap((owner) => packageNotes(state, owner)),
    ...linkNotes(state),
  ];
}
