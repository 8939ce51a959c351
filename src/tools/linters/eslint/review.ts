// Reads the converted files and a linter's config. Decides the edits that let the linter pass, and go on catching what it caught.
import { applyEdits } from '../../../base/edits.js';
import { reason } from '../../../diagnostics/index.js';
import type { TextOf } from '../../../plan/plan.js';
import type { Outcome, PlanView } from '../../tool.js';
import type { PendingEdits } from '../pending-edits.js';
import { warnOfSyntax } from '../written.js';
import { updateDirectives } from './directives.js';
import { restoreForKept } from './kept.js';
import type { Linter } from './linter.js';
import { longLinesIn } from './long-lines.js';
import { seePastMarkers } from './markers.js';
import { adjustForModules } from './modules.js';
import { Imports, objectionsTo } from './objections.js';
import { keepInSections } from './sections.js';
import { LintView } from './view.js';

/** Rules that sort imports and never looked at requires. Sorting changes the order in which modules load. */
const SORTING_RULES = ['sort-imports', 'simple-import-sort/imports', 'perfectionist/sort-imports'];

function updateComments(view: LintView, imports: Imports, { files }: Outcome): void {
  // A formatter breaks long lines.
  const formatted = new Set(files.flatMap(({ path, style }) => (style.reflows ? path : [])));
  for (const linted of view.converted) {
    const { written, module } = linted;
    const settings = view.now.settingsOf(view.pathOf(linted));
    const objections = view.plan.converts(module)
      ? [
          ...objectionsTo(written, settings, imports),
          ...(formatted.has(module.path) ? [] : longLinesIn(written, settings)),
        ]
      : [];
    const { edits, silenced } = updateDirectives(written, objections);
    if (edits.length === 0) continue;
    const change =
      silenced.length > 0 ? reason('lintRulesSilenced', { rules: silenced }) : reason('lintCommentsUpdated');
    view.pending.edit(module.path, change, (text) =>
      text === written.text ? applyEdits(text, edits) : undefined,
    );
  }
}

function warnOfSorting(view: LintView): void {
  for (const rule of view.plan.program.settings.format ? [] : SORTING_RULES) {
    const first = view.converted.find(
      ({ before, written }) => before.rule(rule) && written.imports.length > 1,
    );
    if (first) view.pending.report(first.module.path, reason('linterSortsImports', { rule }));
  }
}

export function reviewFor(linter: Linter, plan: PlanView, outcome: Outcome, textOf: TextOf): PendingEdits {
  const view = new LintView(linter, plan, outcome, textOf);
  const { pending, converted } = view;
  if (plan.converting().length === 0 && converted.length === 0) return pending;
  if (!linter.isFixed) {
    keepInSections(pending, view.now.linting);
    adjustForModules(view);
    restoreForKept(view);
    seePastMarkers(view);
  }
  const files = converted.map(({ written }) => written);
  updateComments(view, new Imports(files, (path) => pending.finalPath(path)), outcome);
  const parsers = new Map(converted.map(({ module, parser }) => [module, parser]));
  warnOfSyntax(pending, files, (module) => parsers.get(module) ?? { parser: '', lacks: [] });
  warnOfSorting(view);
  return pending;
}
