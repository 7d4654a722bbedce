import { escapeControls } from "../config/diagnostics/text.js";
import { listContent, listLabels } from "../select/listing.js";
import type { Unit } from "../select/unit.js";
import { STDOUT, write } from "../system/terminal.js";
import type { Settings } from "./settings.js";
import type { RunnerUnit } from "./units.js";

function withExcludedDisabled(unit: RunnerUnit): Unit {
  return { ...unit, enabled: !unit.excludedBy, children: unit.children?.map(withExcludedDisabled) };
}

export function printListing(units: readonly RunnerUnit[], { runner, config }: Settings): void {
  const root = { name: runner.toLowerCase(), children: units.map(withExcludedDisabled) };
  const text = config.list_content ? listContent(root, config.list_content) : listLabels(root);
  write(STDOUT, escapeControls(text));
}
