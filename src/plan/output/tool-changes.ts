// Reads the finished plan. Decides what each tool must be told, and sums up each tool for the report.
import { type Finding, findingIn } from '../../diagnostics/index.js';
import { readText } from '../../project/disk.js';
import type { ToolInUse } from '../../tools/detect.js';
import type { Outcome, ToolChanges } from '../../tools/tool.js';
import type { ConfigEdit, TextOf, ToolSummary } from '../plan.js';
import type { PlanState } from '../state.js';

export class ToolConfiguration {
  readonly edits: ConfigEdit[] = [];
  readonly findings: Finding[] = [];
  private readonly state: PlanState;
  private readonly outcome: Outcome;
  private readonly byTool = new Map<ToolInUse, ToolSummary>();

  constructor(state: PlanState, outcome: Outcome) {
    this.state = state;
    this.outcome = outcome;
    for (const inUse of state.tools.inUse) {
      const { tool, setup } = inUse;
      const fix = tool.fixer?.(setup, state.program);
      this.byTool.set(inUse, {
        name: tool.name,
        version: setup.version,
        manifest: setup.package.file,
        changes: [],
        fix,
      });
      const { edits, findings } = this.take(inUse, tool.configure?.(setup, state, outcome), readText);
      this.edits.push(...edits);
      this.findings.push(...findings);
    }
  }

  get summaries(): ToolSummary[] {
    return [...this.byTool.values()];
  }

  review(textOf: TextOf): Required<ToolChanges> {
    const all = this.state.tools.inUse.map((inUse) =>
      this.take(inUse, inUse.tool.review?.(inUse.setup, this.state, this.outcome, textOf), textOf),
    );
    return { edits: all.flatMap(({ edits }) => edits), findings: all.flatMap(({ findings }) => findings) };
  }

  /** Notes the edits that this run makes in the tool's summary, less those that find their file right already. */
  private take(
    inUse: ToolInUse,
    { edits = [], findings = [] }: ToolChanges = {},
    textOf: TextOf,
  ): Required<ToolChanges> {
    for (const { file, step, rewrite, reason } of edits) {
      if (!reason || (step !== 'renames' && !this.state.active.has(step))) continue;
      const text = textOf(file);
      if (rewrite(text) !== text) this.byTool.get(inUse)?.changes.push(findingIn(file, reason));
    }
    return { edits, findings: findings.map((finding) => ({ tool: inUse.tool.name, ...finding })) };
  }
}
