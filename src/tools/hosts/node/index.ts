// Node itself, as the target, `engines` and the project's pins describe it.
import { dirname } from 'node:path';
import { semver } from '../../../base/libraries.js';
import { findingIn, reason } from '../../../diagnostics/index.js';
import type { Target } from '../../../options.js';
import type { ProgramAnalysis } from '../../../program/index.js';
import { majorOf } from '../../../project/versions.js';
import type { Feature } from '../../reader.js';
import type { PlanView, Setup, Tool, ToolChanges } from '../../tool.js';
import { findCiVersions, findPins, type NodeMention, pinInEngines } from './pins.js';

interface NodeSetup extends Setup {
  target: Target;
  pins: NodeMention[];
  /** The lowest pin that is not older than our lowest target. */
  pin?: NodeMention;
  /** The range of the versions that must run the result. */
  range: string;
}

const LOWEST_TARGET = 18;

const SINCE: [Feature, string][] = [
  ['import-attributes', '^18.20.0 || >=20.10.0'],
  ['require-of-modules', '^20.19.0 || >=22.12.0'],
  ['being-required', '^20.19.0 || >=22.12.0'],
  ['import-meta-main', '^22.18.0 || >=24.2.0'],
];
const TARGET_RANGES: Partial<Record<Target, string>> = { node18: '18.0.0', node20: '^20.19.0' };

/** A pin of `20` gets the newest of that line. */
const newestOf = (version: string): string => [...version.split('.'), '99', '99'].slice(0, 3).join('.');

function targetOfLine(major: number): Target {
  if (major >= 24) return 'node24';
  return major >= 22 ? 'node22' : major >= 20 ? 'node20' : 'node18';
}

/** `engines` may raise the default target, and a pin may lower it. */
function derive(engines: unknown, pin: NodeMention | undefined): Pick<NodeSetup, 'target' | 'range'> {
  const { minVersion, validRange } = semver();
  const allowed = typeof engines === 'string' ? validRange(engines, { loose: true }) : null;
  const claimed = Math.max(20, (allowed && minVersion(allowed)?.major) || 0);
  const target = targetOfLine(Math.min(claimed, majorOf(pin?.version) ?? Infinity));
  if (pin) return { target, range: pin.version.startsWith('18') ? '18.0.0' : newestOf(pin.version) };
  return { target, range: target === 'node20' ? '^20.19.0' : `${allowed}` };
}

function detect(setup: Setup, { project, settings }: ProgramAnalysis): NodeSetup | undefined {
  const pins = project.lone === undefined ? findPins(project, setup.package) : [];
  const [pin] = pins
    .filter(({ version }) => parseInt(version) >= LOWEST_TARGET)
    .sort((a, b) => newestOf(a.version).localeCompare(newestOf(b.version), 'en', { numeric: true }));
  const { target } = settings;
  if (settings.explicitTarget)
    return {
      ...setup,
      version: target.replace('node', ''),
      target,
      pins,
      range: TARGET_RANGES[target] ?? '>=24.2.0',
    };
  const { engines } = setup.package.manifest;
  const derived = pin || engines?.node ? derive(engines?.node, pin) : { target, range: '^20.19.0' };
  return { ...setup, version: pin?.version ?? derived.target.replace('node', ''), pins, pin, ...derived };
}

function lackedBy({ range, pin }: NodeSetup): Feature[] {
  if (range === TARGET_RANGES.node20) return [];
  const lacks = SINCE.flatMap(([feature, since]) => (semver().subset(range, since) ? [] : feature));
  // What only `engines` allows holds no file back: that range is raised, and the report says so.
  return pin || range === TARGET_RANGES.node18
    ? lacks
    : lacks.filter((feature) => feature === 'import-meta-main');
}

function configure(setup: NodeSetup, plan: PlanView): ToolChanges {
  const { package: owner, target, pins, pin } = setup;
  const { project } = plan.program;
  const changing = plan.converting().map((module) => module.package);
  if (target === 'browser' || project.lone !== undefined || !changing.includes(owner)) return {};
  const needed = target.replace('node', '');
  // What the whole repository says is told once, for the first package that changes.
  const isFirst = changing[0] === owner;
  const mentions = [
    ...pins.filter(({ file }) => isFirst || dirname(file) === owner.folder),
    ...(isFirst ? findCiVersions(project) : []),
  ];
  const tooOld = mentions.filter(({ version }) => parseInt(version) < Number(needed));
  const findings = tooOld.map(({ version, file, at }) =>
    findingIn(file, { ...reason('nodeIsTooOld', { version, needed }), at }),
  );
  if (pin && lackedBy(setup).includes('require-of-modules') && mentions.includes(pin))
    findings.push(findingIn(pin.file, { ...reason('writtenForPin', { version: pin.version }), at: pin.at }));
  return { findings };
}

export const node: Tool<NodeSetup> = {
  name: 'Node',
  docs: 'https://nodejs.org/api/modules.html#loading-ecmascript-modules-using-require',
  detect,
  runtime: ({ target, package: owner }) => ({ target, pinsEngines: pinInEngines(owner).length > 0 }),
  readers: (setup) => [
    {
      how: 'run',
      reads: (module) => module.package === setup.package,
      lacks: lackedBy(setup),
      label: `Node ${setup.version}`,
      upgrade: setup.pin && { package: 'node', version: '22' },
    },
  ],
  configure,
};
