// A whole test runner: it extends Boost.Test's table, selects, and logs by `config.logger`.

import assert from "node:assert/strict";
import { openSync, writeSync } from "node:fs";
import { defineTable, formatDiagnostics, resolveOrExit } from "runparams";
import { boostTest } from "runparams/boost";
import { listContent, listLabels, select } from "runparams/select";

const tree = {
  name: "example",
  children: [
    {
      name: "math",
      children: [
        { name: "add", run: () => assert.equal(1 + 1, 2) },
        {
          name: "round",
          labels: ["flaky"],
          run: () => assert.ok(0.1 + 0.2 === 0.3, "off by a bit"),
        },
      ],
    },
    { name: "parse", dependsOn: ["math/add"], run: () => assert.equal(Number("2"), 2) },
  ],
};

const table = defineTable({
  ...boostTest,
  parameters: {
    ...boostTest.parameters,
    fail_fast: { type: "boolean", default: false, help: "Stop at the first failure" },
  },
});
const { config } = await resolveOrExit(table, { program: "runner" });

if (config.list_content || config.list_labels) {
  writeSync(1, config.list_content ? listContent(tree, config.list_content) : listLabels(tree));
  process.exit(0);
}

const selection = select(tree, config);
writeSync(
  2,
  formatDiagnostics(selection.status === "ok" ? selection.warnings : selection.diagnostics),
);
if (selection.status === "error") process.exit(table.exitCode);
if (config.random === 1) writeSync(2, `replay with --random=${selection.seed}\n`);

const xml = (text) => text.replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const testsuite = (results) => {
  const cases = results.map(({ path, fault }) => {
    const failure = fault ? `<failure message="${xml(fault)}"/>` : "";
    return `<testcase name="${xml(path)}">${failure}</testcase>\n`;
  });
  return `<testsuite>\n${cases.join("")}</testsuite>\n`;
};
const plain = (results) => results.map(({ path, fault }) => `${path}: ${fault ?? "ok"}\n`).join("");

const results = [];
for (const { path, unit } of selection.cases) {
  try {
    await unit.run();
    results.push({ path, level: "all" });
  } catch (error) {
    results.push({ path, level: "error", fault: error.message });
    if (config.fail_fast) break;
  }
}

// Each level includes those after it.
const levels = boostTest.parameters.log_level.values.map(String);
for (const { format, level, sink } of config.logger) {
  const file = sink === "stdout" ? 1 : sink === "stderr" ? 2 : openSync(sink, "w");
  const shown = results.filter((result) => levels.indexOf(result.level) >= levels.indexOf(level));
  writeSync(file, format === "HRF" ? plain(shown) : testsuite(shown));
}
process.exitCode = config.result_code && results.some(({ fault }) => fault) ? 201 : 0;
