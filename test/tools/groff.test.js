import { boostTest } from "runparams/boost";
import { manPage } from "runparams/generate";
import { testToolBox } from "runparams/ttb";
import { expect, test } from "vitest";
import ava from "../../docs/examples/tools/ava.js";
import { HOSTILE, hostileTable } from "../support/hostile-table.js";
import { run } from "../support/processes.js";

const groff = (table, ...flags) =>
  run("groff", ["-man", "-ww", ...flags], { input: manPage(table) });

test.each([[boostTest], [testToolBox], [ava], [hostileTable], [{ name: "empty", parameters: {} }]])(
  "groff has no warning about the page of $name",
  (table) => {
    for (const device of ["-Tps", "-Tutf8"])
      expect(groff(table, device, "-z")).toEqual({ code: 0, stdout: "", stderr: "" });
  },
);

test.each(HOSTILE)("%s stays text in each place", (text) => {
  const shown = groff(hostileTable, "-Tutf8", "-P-cbou").stdout.replace(/\s/g, "");
  // The description, details twice, footer, an example and its help, five fields and a command.
  expect(shown.split(text.replace(/\s/g, "")).length - 1).toBeGreaterThanOrEqual(12);
});
