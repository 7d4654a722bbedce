import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { EXPORTS } from "./support/exports.js";
import { ROOT } from "./support/folders.js";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

test("the entries and their exports are pinned", async () => {
  const entries = Object.keys(exports)
    .filter((entry) => !entry.endsWith(".json"))
    .map((entry) => `runparams${entry.slice(1)}`);
  const found = await Promise.all(
    entries.map(async (entry) => [entry, Object.keys(await import(entry)).sort()]),
  );
  expect(Object.fromEntries(found)).toEqual(EXPORTS);
});

test.each([
  [
    ".",
    "AnyTable CommandSpec Config ConfigFile Diagnostic FileOptions Filter Logger Origin Origins Parameter ParameterMap ParseOptions ResolveOptions Resolved ResolvedOf Result ResultOf RuleContext Table",
  ],
  ["./select", "Selection Unit"],
])("the types of %s are pinned", (entry, names) => {
  const text = readFileSync(join(ROOT, exports[entry].types), "utf8");
  const types = Array.from(
    text.matchAll(/^export type (?:\{ (.*?),? \}|(\w+))/gm),
    ([, list, one]) => (list ?? one).split(", "),
  );
  expect(types.flat().sort().join(" ")).toBe(names);
});
