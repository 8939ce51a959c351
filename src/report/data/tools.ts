// Sums up each tool of the project: what was changed for it, what it holds back, and the upgrades that would lift that.
import { dirname } from 'node:path';
import { groupBy, reachable } from '../../base/collections.js';
import { isInside } from '../../base/paths.js';
import { CATALOGUE, type Finding, messageFor, type Reason } from '../../diagnostics/index.js';
import type { ToolSummary } from '../../plan/plan.js';
import type { Project } from '../../project/index.js';
import { installCommand } from '../../project/manager.js';
import type { ToolReport, ToolUpgrade } from '../../result.js';
import { isState } from '../causes.js';
import { shellWord } from '../shell.js';

/** A reason has the tool and the upgrade of the one that it follows from. */
const toolOf = ({ tool, because }: Reason): string | undefined => tool ?? (because && toolOf(because));
const upgradeOf = ({ upgrade, because }: Reason): Reason['upgrade'] =>
  upgrade ?? (because && upgradeOf(because));

const holdsBack = ({ code }: Finding): boolean => isState(CATALOGUE[code].kind);

class Holds {
  private readonly byFile: Map<string, Finding[]>;
  private readonly byCause: Map<string | undefined, Finding[]>;

  constructor(findings: readonly Finding[]) {
    const holding = findings.filter(holdsBack);
    this.byFile = groupBy(holding, ({ file }) => file);
    this.byCause = groupBy(holding, ({ causedBy }) => causedBy);
  }

  /** The files that these findings keep or bridge, directly or not. */
  filesOf(findings: readonly Finding[]): Set<string> {
    const own = findings.filter(holdsBack).map(({ file }) => file);
    return reachable(own, (file) => this.byCause.get(file)?.map((follower) => follower.file) ?? []);
  }

  /** Of those, the ones that nothing else holds back. */
  liftedWithout(findings: readonly Finding[]): number {
    const [gone, files] = [new Set(findings), this.filesOf(findings)];
    const stays = (finding: Finding): boolean =>
      !gone.has(finding) && (finding.causedBy === finding.file || !files.has(finding.causedBy ?? ''));
    const stuck = [...files].flatMap((file) => this.byFile.get(file)?.filter(stays) ?? []);
    return files.size - this.filesOf(stuck).size;
  }
}

function upgradeCommand(project: Project, manifest: string, name: string, version: string): string {
  const folder = project.nameOf(dirname(manifest));
  // Node is not installed as a package, and how its pin is moved differs from one kind of pin to the next.
  if (name === 'node') return `cjs2esm ${shellWord(folder || '.')} --target node${version}`;
  const install = installCommand(project.packages, project.packages.ownerOf(manifest), name, version);
  return folder === '' ? install : `(cd ${shellWord(folder)} && ${install})`;
}

function upgradesOf(
  project: Project,
  manifest: string,
  findings: readonly Finding[],
  holds: Holds,
): ToolUpgrade[] {
  return [...groupBy(findings, (finding) => upgradeOf(finding)?.package)].flatMap(([name, own]) => {
    if (name === undefined) return [];
    const [version = 'latest'] = own
      .flatMap((finding) => upgradeOf(finding)?.version ?? [])
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }));
    const command = upgradeCommand(project, manifest, name, version);
    return { package: name, version, command, files: holds.liftedWithout(own) };
  });
}

/** The summary of the finding's tool in the nearest package. A tool that no adapter knows gets one here. */
function userOf(summaries: ToolSummary[], finding: Finding, project: Project): ToolSummary | undefined {
  const name = toolOf(finding);
  if (name === undefined) return undefined;
  const users = summaries.filter((summary) => summary.name === name);
  const around = users.filter(({ manifest }) => isInside(dirname(manifest), finding.file));
  const [known = users[0]] = around.sort((a, b) => b.manifest.length - a.manifest.length);
  if (known) return known;
  summaries.push({
    name,
    version: undefined,
    manifest: project.packages.ownerOf(finding.file).file,
    changes: [],
  });
  return summaries.at(-1);
}

/** The packages of a workspace that use the same version of a tool share its entry. */
export function describeTools(
  project: Project,
  tools: readonly ToolSummary[],
  findings: readonly Finding[],
): ToolReport[] {
  const summaries = [...tools];
  const byUser = groupBy(findings, (finding) => userOf(summaries, finding, project));
  const holds = new Holds(findings);
  const nameOf = (path: string): string => project.nameOf(path);
  return [...groupBy(summaries, ({ name, version }) => `${name}@${version}`).values()]
    .flatMap((users): ToolReport[] => {
      const [first] = users;
      if (!first) return [];
      const own = users.flatMap((user) => byUser.get(user) ?? []);
      const changes = users.flatMap((user) => user.changes);
      const distinct = new Map(changes.map((change) => [`${change.file}\0${messageFor(change)}`, change]));
      const report: ToolReport = {
        name: first.name,
        version: first.version,
        manifests: users.map(({ manifest }) => nameOf(manifest)),
        changes: [...distinct.values()].map((change) => ({
          file: nameOf(change.file),
          message: messageFor(change),
        })),
        heldBack: [...holds.filesOf(own)].map(nameOf).sort(),
        warnings: [
          ...new Set(own.map(({ code }) => code).filter((code) => CATALOGUE[code].kind === 'warning')),
        ],
        upgrades: upgradesOf(project, first.manifest, own, holds),
        fixes: users.some(({ fix }) => fix),
      };
      return [report];
    })
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}
