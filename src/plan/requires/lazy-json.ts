// Whether the program may write a JSON file before a lazy require reads it.
//   build.js: fs.writeFileSync('manifest.json', …);      assets.js: exports.url = (name) => require('./manifest.json')[name];
import { basename } from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import { contains, firstStartingFrom, rangeAt } from '../../base/range.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';

const WRITES_FILES =
  /^(write(File|Json)|output(File|Json)|appendFile|createWriteStream|copy|cp|rename|move|unlink|exec|spawn)/i;
const TESTS_FOR_FILES = /^existsSync$/;

const callsOneOf = ({ facts }: Module, methods: RegExp): boolean =>
  (facts?.summaries ?? []).some(({ steps }) =>
    steps.some(
      (step) =>
        step.kind === 'use' && typeof step.origin !== 'string' && methods.test(step.path.at(-1) ?? ''),
    ),
  );

/** Saves a parse of the many files that have the name only where they require it, or in a comment. */
function hasOutsideRequests({ text, facts }: Module, name: string): boolean {
  const { requests = [], comments = [] } = facts ?? {};
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const comment = rangeAt(comments, firstStartingFrom(comments, at + 1) - 1);
    if (!(comment && contains(comment, at)) && !requests.some((request) => contains(request, at)))
      return true;
  }
  return false;
}

export class WrittenJson {
  private readonly program: ProgramAnalysis;
  private readonly named = new Map<string, boolean>();
  private writers?: ReadonlySet<Module>;

  constructor(program: ProgramAnalysis) {
    this.program = program;
  }

  mayChange(path: string, reader: Module): boolean {
    const name = basename(path);
    if (name === 'package.json') return false;
    if (callsOneOf(reader, /^(writeFile|unlink)/) || callsOneOf(reader, TESTS_FOR_FILES)) return true;
    return getOrCreate(this.named, name, () => this.isNamedForWriting(name));
  }

  /** The project writes files, and has the name in a string that is no specifier, or builds such names where it writes. */
  private isNamedForWriting(name: string): boolean {
    const { graph, loadEffects } = this.program;
    const writers = (this.writers ??= new Set(
      graph.modules.filter((module) => callsOneOf(module, WRITES_FILES)),
    ));
    const hasString = (module: Module, text: string, matches: (one: string) => boolean): boolean =>
      hasOutsideRequests(module, text) && [...(loadEffects.namesIn(module) ?? [text])].some(matches);
    return (
      (writers.size > 0 &&
        graph.modules.some((module) => hasString(module, name, (one) => one.includes(name)))) ||
      [...writers].some((module) => hasString(module, '.json', (one) => one === '.json'))
    );
  }
}
