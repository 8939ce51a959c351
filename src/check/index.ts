// Before anything is written: every output parses, every specifier resolves, and every imported name exists.
// It reads the outputs afresh, and refuses only what the run broke.
import { dirname, resolve } from 'node:path';
import { parseWithBabel } from '../analyze/syntax/parse.js';
import { getOrCreate, reachable } from '../base/collections.js';
import { messageOf } from '../base/errors.js';
import { isDeclarationFile, isRelative, isTypeScript, spelledPath, urlToPath } from '../base/paths.js';
import type { Output, OutputError } from '../edit/outputs.js';
import type { FilePlan, Plan } from '../plan/plan.js';
import type { ProgramAnalysis } from '../program/index.js';
import { isFolder, realPath } from '../project/disk.js';
import type { ModuleRecord } from '../project/module-record.js';
import type { RecordReader } from './records.js';

/** Why the text does not parse, in any mix of the two syntaxes or as a module, if it does not. */
export function syntaxError(text: string, path: string, asModule: boolean): string | undefined {
  try {
    const { moduleProblems } = parseWithBabel(text, path);
    return asModule ? moduleProblems[0]?.message : undefined;
  } catch (error) {
    return messageOf(error);
  }
}

class Checker {
  private readonly program: ProgramAnalysis;
  private readonly plan: Plan;
  private readonly outputs: ReadonlyMap<string, Output>;
  private readonly origins: Map<string, string>;
  private readonly reader: RecordReader;
  private readonly offered = new Map<string, ReadonlySet<string> | undefined>();

  constructor(
    program: ProgramAnalysis,
    plan: Plan,
    outputs: ReadonlyMap<string, Output>,
    reader: RecordReader,
  ) {
    this.reader = reader;
    this.program = program;
    this.plan = plan;
    this.outputs = outputs;
    this.origins = new Map([...plan.renames].map(([from, { to }]) => [to, from]));
  }

  private textOf(path: string): string {
    return this.outputs.get(path)?.after ?? this.program.graph.moduleAt(path).text;
  }

  private recordOf(path: string): ModuleRecord {
    return this.reader.recordOf(path, this.textOf(path));
  }

  private isModule(path: string): boolean {
    return /^(native|bridged|module)$/.test(this.plan.states.get(path) ?? '');
  }

  /** The file that an import finds after the run, by its path before the run. */
  private find(specifier: string, from: string): string | undefined {
    const { resolver, tree } = this.program.project;
    if (!isRelative(specifier)) {
      const found = resolver.resolve(specifier, from, 'import');
      return found.kind === 'file' ? found.path : undefined;
    }
    const path = spelledPath(from, urlToPath(specifier));
    const origin = (one: string): string | undefined =>
      this.origins.get(one) ?? (tree.files.has(one) && !this.plan.renames.has(one) ? one : undefined);
    const listed =
      origin(path) ??
      ['$1ts', '$1tsx', 'd.$1ts']
        .map((extension) => origin(path.replace(/([cm]?)js$/, extension)))
        .find(Boolean);
    if (listed || this.plan.renames.has(path)) return listed;
    const real = realPath(dirname(path));
    const linked = real && resolve(real, path.slice(dirname(path).length + 1));
    return (linked && this.origins.get(linked)) ?? (isFolder(path) ? undefined : realPath(path));
  }

  /** False also where the names cannot be known. */
  private lacks(path: string, name: string): boolean {
    const { project, exportNames, graph } = this.program;
    const file = project.sourceOf(path) ?? path;
    if (!this.isModule(file)) {
      const script = graph.scriptAt(file);
      const isPlain = script ? script.facts?.esSyntax === false : /\.([cm]?js|json)$/.test(file);
      return (
        isPlain && !(name === 'default' ? exportNames.hasDefault(file) : exportNames.namesOf(file).has(name))
      );
    }
    const own = this.recordOf(file);
    return (
      own.error === undefined && !own.exports.includes(name) && this.forwardedBy(file)?.has(name) === false
    );
  }

  /** The names that come through `export *`. Nothing if one of those finds no file. */
  private forwardedBy(file: string): ReadonlySet<string> | undefined {
    const { exportNames } = this.program;
    return getOrCreate(this.offered, file, () => {
      const stars = (at: string): string[] =>
        this.isModule(at) ? this.recordOf(at).stars.map((star) => this.find(star, at) ?? '') : [];
      const sources = [...reachable([file], stars)].slice(1);
      if (sources.includes('')) return undefined;
      const forwarded = sources.flatMap((at) =>
        this.isModule(at) ? this.recordOf(at).exports : [...exportNames.namesOf(at)],
      );
      return new Set(forwarded.filter((name) => name !== 'default'));
    });
  }

  /** Whether the file had this import before, in a way that the run cannot be blamed for. */
  private importedBefore({ requests }: FilePlan, specifier: string, name: string, target: string): boolean {
    const had = [...requests].some(
      ([request, plan]) =>
        plan.specifier === specifier && request.import?.names.some(({ key }) => key === name),
    );
    const module = this.program.graph.scriptAt(target);
    const offeredBefore =
      module?.facts?.esExports.names.has(name) ||
      (!isTypeScript(target) && this.program.exportNames.namesOf(target).has(name));
    return had && (!offeredBefore || !this.isModule(target));
  }

  imports(file: FilePlan): OutputError[] {
    const { path, requests } = file;
    const faults: OutputError[] = [];
    const missing = new Set(
      [...requests].flatMap(([request, plan]) => (plan.missing ? [request.specifier, plan.specifier] : [])),
    );
    for (const { specifier, names } of this.recordOf(path).imports) {
      if (this.program.graph.traitsOf(specifier).virtual) continue;
      const target = this.find(specifier, path);
      if (target === undefined) {
        const isOurs =
          isRelative(specifier) ||
          [...requests].some(
            ([{ via }, plan]) =>
              via === 'require' && plan.specifier === specifier && !plan.core && !plan.absorbsCall,
          );
        if (isOurs && !missing.has(specifier))
          faults.push({ file: path, message: `The import of ${specifier} would find no file.` });
        continue;
      }
      const lacking =
        isDeclarationFile(path) || isDeclarationFile(target)
          ? undefined
          : names.find(
              (name) => this.lacks(target, name) && !this.importedBefore(file, specifier, name, target),
            );
      if (lacking === undefined) continue;
      const message = `${this.program.project.nameOf(path)} would import ${lacking} from ${specifier}, which does not export it.`;
      faults.push({ file: file.converts ? path : target, message });
    }
    return faults;
  }

  syntax({ path }: FilePlan): OutputError[] {
    const { error } = this.recordOf(path);
    // The fast parser knows no Flow, so Babel has the last word, except on what it is told to let pass.
    const confirmed =
      error !== undefined &&
      (/'return' statement/.test(error) ? error : syntaxError(this.textOf(path), path, true));
    return confirmed ? [{ file: path, message: `The converted file would not parse: ${confirmed}.` }] : [];
  }
}

/** The check after a full conversion. */
export function checkConversion(
  program: ProgramAnalysis,
  plan: Plan,
  outputs: ReadonlyMap<string, Output>,
  reader: RecordReader,
): OutputError[] {
  const checker = new Checker(program, plan, outputs, reader);
  const touchesChange = ({ path }: FilePlan): boolean =>
    plan.states.get(path) === 'module' &&
    program.graph
      .moduleAt(path)
      .edges.some(({ target }) => target && (outputs.has(target.path) || plan.renames.has(target.path)));
  return plan.files.flatMap((file) => {
    if (!file.converts && !touchesChange(file)) return checkSyntax(file.path, outputs);
    const broken = checker.syntax(file);
    return broken.length > 0 ? broken : checker.imports(file);
  });
}

/** The check of a file that may be halfway between the two syntaxes. */
export function checkSyntax(
  path: string,
  outputs: ReadonlyMap<string, Output>,
  asModule = false,
): OutputError[] {
  const text = outputs.get(path)?.after;
  const error = text === undefined ? undefined : syntaxError(text, path, asModule);
  return error === undefined ? [] : [{ file: path, message: `The edited file would not parse: ${error}.` }];
}

/** The check of what a user's own transform made of `before`. */
export function checkUserEdit(
  program: ProgramAnalysis,
  plan: Plan,
  path: string,
  before: string,
  after: string,
): string | undefined {
  const error = syntaxError(after, path, false);
  if (error !== undefined) return `the result does not parse: ${error}`;
  const { resolver } = program.project;
  const renamed = new Set([...plan.renames.values()].map(({ to }) => to));
  const specifiers = (text: string): string[] =>
    [...text.matchAll(/(?:\bfrom|\bimport|\brequire\(|\bimport\()\s*(['"])(\.\.?\/[^'"\n]*)\1/g)].map(
      ([, , specifier = '']) => specifier,
    );
  const old = new Set(specifiers(before));
  const lost = specifiers(after).find(
    (one) =>
      !old.has(one) &&
      !renamed.has(resolve(dirname(path), one)) &&
      resolver.resolve(one, path, 'import').kind === 'missing',
  );
  return lost && `${lost} finds no file`;
}
