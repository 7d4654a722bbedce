// Holds a run against its plan, so that nothing is trusted to have done what we meant.

import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import { printDiagnostics } from "../diagnostics/format.js";
import { listed } from "../diagnostics/text.js";
import type { Choice } from "./match-tests.js";
import type { Runner } from "./runner.js";
import { REFUSED } from "./settings.js";

export function planFault(names: readonly string[], what: string, hint?: string): Diagnostic[] {
  return names.length > 0 ? [error("off-plan", `${what}: ${listed(names, "and")}`, hint)] : [];
}

/** Compares what the workers chose, each in its own file, with what the whole tree selects. */
export function auditWorkers({ tree, enabled }: Choice): Diagnostic[] {
  const tests = tree.filter(
    ({ children, unit }) => !children && !unit.heldBy && unit.isLeftOut !== undefined,
  );
  const namesOf = (isLeftOut: boolean): string[] =>
    tests
      .filter(({ id, unit }) => unit.isLeftOut === isLeftOut && Boolean(enabled[id]) === isLeftOut)
      .map(({ path }) => path);
  const hint =
    'A filter is a title in one file, and not in another. Write each of : * @ + ! / , in a title as "_".';
  return [
    ...planFault(namesOf(true), "these tests are selected, and did not run", hint),
    ...planFault(namesOf(false), "these tests ran, and are not selected", hint),
  ];
}

/** Fails a process that is about to end well although our settings never took effect. */
export function failUnlessApplied(runner: Runner, isApplied: () => boolean): void {
  process.once("exit", (code) => {
    if (code !== 0 || process.exitCode || isApplied()) return;
    const message = `${runner} ended without letting runparams apply its settings`;
    const hint = `Use a version of ${runner} that the manual names, and start the run as it says.`;
    printDiagnostics([error("off-plan", message, hint)]);
    process.exitCode = REFUSED;
  });
}
