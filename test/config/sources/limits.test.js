// A file either loads in a small heap, or gets the error `limit`.

import { expect, test } from "vitest";
import { folder, ROOT } from "../../support/folders.js";
import { node } from "../../support/processes.js";
import { thinned } from "../../support/runs.js";

const PROGRAM = `
import { resolve } from ${JSON.stringify(`${ROOT}/dist/index.js`)};
const text = { type: "string" };
const parameters = {
  only: { type: "filters" },
  tags: { ...text, repeatable: true },
  words: { ...text, separator: "," },
  define: { type: "map" },
  data: { type: "json" },
};
const { status, diagnostics } = await resolve({ name: "my", envPrefix: "MY_", parameters }, { argv: [] });
console.log(diagnostics?.[0].code ?? status);
`;

const range = (count, item) => Array.from({ length: count }, (_, n) => item(n));
const list = (count) => `[${range(count, () => '"a"')}]`;
const keys = (count, value) => range(count, (n) => `k${n}: ${value}`);
const aliased = (count) =>
  `only: &a ${list(1000)}\nprofiles:\n  ${keys(count, "{ only: *a }").join("\n  ")}`;

test.each(
  thinned([
    ["a list in 2,000 profiles", "limit", ".myrc.yaml", () => aliased(2000)],
    ["a list in 90 profiles", "ok", ".myrc.yaml", () => aliased(90)],
    ["a YAML list at the limit", "ok", ".myrc.yaml", () => `only: ${list(99_990)}`],
    ["a YAML list of 4 MB", "limit", ".myrc.yaml", () => `tags: [${"a,".repeat(2e6)}]`],
    ["a JSON list at the limit", "ok", ".myrc.json", () => `{ "only": ${list(99_990)} }`],
    ["a JSON list of 4 MB", "limit", ".myrc.json", () => `{ "data": [${"0,".repeat(2e6)}0] }`],
    [
      "a module with a list of 4 MB",
      "limit",
      ".myrc.cjs",
      () => `exports.data = [${"0,".repeat(2e6)}]`,
    ],
    [
      "a map at the limit",
      "ok",
      ".myrc.yaml",
      () => `define:\n  ${keys(99_990, "a").join("\n  ")}`,
    ],
    ["unknown keys at the limit", "unknown-key", ".myrc.yaml", () => keys(99_990, "a").join("\n")],
    [
      "profiles at the limit",
      "ok",
      ".myrc.yaml",
      () => `profiles:\n ${keys(49_990, "{tags: a}").join("\n ")}`,
    ],
    ["a string of filters", "limit", ".myrc.yaml", () => `only: ${"a:".repeat(2e6)}a`],
    [
      "arguments in a profile that is not selected",
      "ok",
      ".myrc.yaml",
      () => `profiles: { a: "${"a ".repeat(2e6)}" }`,
    ],
    ["a variable of items", "limit", ".env", () => `MY_WORDS=${"a,".repeat(2e6)}`],
    ["a variable with a JSON array", "limit", ".env", () => `MY_TAGS=${list(1e6)}`],
    ["a .env of short lines", "limit", ".env", () => "a=\n".repeat(1.3e6)],
  ]),
)("in a heap of 256 MB, %s gives %s", (_, answer, name, content) => {
  const cwd = folder({ "main.mjs": PROGRAM, [name]: content() });
  const { stdout } = node(["--max-old-space-size=256", "main.mjs"], { cwd });
  expect(stdout.trim()).toBe(answer);
});
