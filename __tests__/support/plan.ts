// Plans a few files that are held in memory, for the tests of the planner's steps.
import { TRANSFORMS } from '../../transforms/index.js';
import { analyzeProject } from '../../src/convert.js';
import { messageFor } from '../../src/diagnostics/index.js';
import { resolveOptions } from '../../src/options.js';
import { plan as makePlan } from '../../src/plan/index.js';
import { Project } from '../../src/project/index.js';
import { TOOLS } from '../../src/tools/index.js';
import { project } from './project.js';

/**
 * `files` maps paths to texts; an object stands for its JSON. `options` are those of `migrate`, and `tools`.
 * The resolver is native code, so the files lie in a temporary folder while they are planned. Nothing is edited or run.
 */
export async function planOf(files, { tools = TOOLS, ...options } = {}) {
  const asText = (value) => (typeof value === 'object' ? `${JSON.stringify(value, null, 2)}\n` : value);
  const root = project(
    Object.fromEntries(Object.entries(files).map(([path, value]) => [path, asText(value)])),
  );
  const settings = resolveOptions({ paths: ['.'], cwd: root, workers: 0, ...options });
  const program = await analyzeProject(new Project(root, settings), settings);
  const plan = makePlan(program, {
    tools,
    active: new Set(TRANSFORMS.map(({ name }) => name)),
    forced: new Map(),
  });

  const nameOf = (path) => program.project.nameOf(path);
  const file = (name) => plan.files.find(({ path }) => nameOf(path) === name);
  const findings = plan.findings.map((one) => ({ ...one, file: nameOf(one.file), text: messageFor(one) }));
  return {
    root,
    program,
    plan,
    /** `{ 'a.js': 'native' }` */
    states: Object.fromEntries([...plan.states].map(([path, state]) => [nameOf(path), state])),
    /** `{ 'a.js': 'a.cjs' }` */
    renames: Object.fromEntries([...plan.renames].map(([path, { to }]) => [nameOf(path), nameOf(to)])),
    findings,
    codesIn: (name) => findings.filter((one) => one.file === name).map(({ code }) => code),
    file,
    /** The plan of the file's first request for that specifier. */
    request: (name, specifier) => [...file(name).requests].find(([one]) => one.specifier === specifier)?.[1],
    /** The text of a config or manifest after the edits of the tools. */
    configured: (name) =>
      plan.configEdits
        .filter((edit) => nameOf(edit.file) === name)
        .reduce((text, { rewrite }) => rewrite(text), asText(files[name])),
  };
}
