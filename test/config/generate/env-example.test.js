import { resolve } from "runparams";
import { boostTest } from "runparams/boost";
import { envExample } from "runparams/generate";
import { expect, test } from "vitest";
import { folder } from "../../support/folders.js";
import { hostileTable } from "../../support/hostile-table.js";
import { cli } from "../../support/processes.js";
import { gnu, newerRows, tableOf } from "../../support/tables.js";

const defaults = tableOf(
  {
    title: { type: "string", default: `it's "\${A}" #1` },
    sizes: { type: "long", separator: ",", default: [1, 2] },
    tags: { type: "string", repeatable: true, default: ["a", "b"] },
    world: { type: "json", default: { a: ["b c"] } },
  },
  { files: { expand: true } },
);

const read = (table, text) =>
  resolve(table, { argv: table.commands ? ["build"] : [], env: {}, cwd: folder({ ".env": text }) });

test.each([[boostTest], [gnu], [tableOf(newerRows)], [defaults], [hostileTable]])(
  "the example of table %# changes no setting",
  async (table) => {
    const { origins, warnings } = await read(table, envExample(table));
    expect(JSON.stringify(origins)).not.toContain("env-file");
    expect(warnings).toEqual([]);
  },
);

test.each([[gnu], [defaults], [hostileTable]])(
  "with its variables enabled, table %# has its defaults",
  async (table) => {
    const edited = envExample(table).replace(/^# ?/gm, "");
    const [before, after] = [await read(table, ""), await read(table, edited)];
    expect(edited).toMatch(/^MY_/m);
    expect({ config: after.config, warnings: after.warnings }).toEqual({
      config: before.config,
      warnings: [],
    });
  },
);

test("it describes each visible variable, and has no secret", () => {
  expect(envExample(gnu)).toContain(
    "\n## Times to rerun a failed test\n## Expects a whole number from 0 to 4294967295.\n# MY_RETRIES=0\n",
  );
  const text = envExample(hostileTable);
  expect(text.match(/^# .*/gm)).toEqual(
    ["TEXT", "CHOICE", "TOKEN", "TOKEN_FILE", "WORD", "OPTIONS"].map((name) => `# MY_${name}=`),
  );
  expect(text).not.toContain("hunter2");
});

test("the command prints it", () => {
  expect(cli(["docs", "--print", "env"]).stdout).toBe(envExample(boostTest));
});
