// Applies the settings to a runner's tests.

import { inertText } from "../diagnostics/text.js";
import { printDiagnostics, STDERR, STDOUT, write } from "../resolve/terminal.js";
import { listContent, listLabels } from "../select/listing.js";
import { plan } from "../select/plan.js";
import type { Unit } from "../select/unit.js";
import type { Settings } from "./settings.js";

/** A unit with the runner's own test behind it. */
export interface RunnerUnit<Test> extends Unit {
  children?: RunnerUnit<Test>[];
  test?: Test;
  /** The runner skips it, whatever is selected. */
  isPending?: boolean;
}

const LABEL = /(?<!\S)@(\p{L}[\p{L}\p{N}_-]*(?:\.[\p{L}\p{N}_-]+)*)(?![^\s,.;:)])/gu;

/** "adds @slow" is the unit "adds" with the label "slow". */
export function titled(title: string, tags: readonly string[] = []): Pick<Unit, "name" | "labels"> {
  const found = Array.from(title.matchAll(LABEL), (match) => match[1]!);
  const name = found.length > 0 ? title.replace(LABEL, "").replace(/ {2,}/g, " ").trim() : title;
  const labels = new Set([...found, ...tags.map((tag) => tag.replace(/^@/, ""))]);
  return { name: name || title, labels: [...labels] };
}

function withPendingDisabled(unit: RunnerUnit<unknown>): Unit {
  return { ...unit, enabled: !unit.isPending, children: unit.children?.map(withPendingDisabled) };
}

/** The tests to run in their order, "listed" if a listing was all that was asked, or "refused". */
export function chooseTests<Test>(
  root: RunnerUnit<Test>,
  { config }: Settings,
): Test[] | "listed" | "refused" {
  if (config.list_content || config.list_labels) {
    const listing = config.list_content
      ? listContent(withPendingDisabled(root), config.list_content)
      : listLabels(root);
    write(STDOUT, inertText(listing));
    return "listed";
  }
  const result = plan(root, config, { shard: config.shard, allowTwins: true });
  printDiagnostics(result.status === "ok" ? result.warnings : result.diagnostics);
  if (result.status === "error") return "refused";
  if (config.random === 1) write(STDERR, `This order replays with --random=${result.seed}\n`);
  return result.cases.map(({ unit }) => (unit as RunnerUnit<Test>).test!);
}
