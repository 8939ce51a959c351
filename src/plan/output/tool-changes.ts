// Reads the finished plan. Decides what each tool must be told, and sums up each tool for the report.
import { type Finding, findingIn } from '../../diagnostics/index.js';
import { readText } from '../../project/disk.js';
import type { Outcome } from '../../tools/tool.js';
import type { ConfigEdit, ToolSummary } from '../plan.js';
import type { PlanState } from '../state.js';

export interface ConfiguredTools {
  edits: ConfigEdit[];
  findings: Finding[];
  summaries: ToolSummary[];
}

/** The reports of the edits that this run makes, less those that find their file right already. */
function changesMadeBy({ active }: PlanState, edits: readonly ConfigEdit[]): Finding[] {
  return edits.flatMap(({ file, step, rewrite, reason }) => {
    if (!reason || (step !== 'renames' && !active.has(step))) return [];
    const text = readText(file);
    return rewrite(text) === text ? [] : findingIn(file, reason);
  });
}

export function configureTools(state: PlanState, outcome: Outcome): ConfiguredTools {
  const configured: ConfiguredTools = { edits: [], findings: [], summaries: [] };
  for (const { tool, setup } of state.tools.inUse) {
    const { edits = [], findings = [] } = tool.configure?.(setup, state, outcome) ?? {};
    configured.edits.push(...edits);
    configured.findings.push(...findings.map((finding) => ({ tool: tool.name, ...finding })));
    configured.summaries.push({
      name: tool.name,
      version: setup.version,
      manifest: setup.package.file,
      changes: changesMadeBy(state, edits),
      fix: tool.fixer?.(setup, state.program),
    });
  }
  return configured;
}
