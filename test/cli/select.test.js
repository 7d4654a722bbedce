import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { command, lines } from "../support/processes.js";

const math = [
  { name: "add", labels: ["core"], file: "m.cpp", line: 3, timeout: 5 },
  { name: "off", enabled: false },
  { name: "tpl<int>" },
  { name: "tpl<char>" },
];
const TREE = {
  name: "all",
  children: [
    { name: "math", labels: ["fast"], timeout: 60, dependsOn: ["setup"], children: math },
    { name: "manual", enabled: false, children: [{ name: "a" }, { name: "b" }] },
    { name: "setup" },
  ],
};
const select = (...flags) =>
  command(["select", "--tree=t.json", ...flags], {
    cwd: folder({ "t.json": JSON.stringify(TREE) }),
  });

test("--print json gives the cases in running order, with what they inherit", async () => {
  expect(JSON.parse((await select("-t", "math/add,tpl<int>", "--print", "json")).stdout)).toEqual([
    { path: "setup", labels: [] },
    {
      path: "math/add",
      labels: ["fast", "core"],
      file: "m.cpp",
      line: 3,
      timeout: 5,
      dependsOn: ["setup"],
    },
    { path: "math/tpl<int>", labels: ["fast"], timeout: 60, dependsOn: ["setup"] },
  ]);
});

test.each([
  ["math", "math:!math/off"],
  ["@fast", "@fast:!math/off"],
  ["*", "*:!math/off:!manual"],
  ["manual/a:m*", "manual/a:m*:!math/off:!manual/b"],
])("%s enables disabled cases, and %s keeps them disabled", async (filter, fix) => {
  expect((await select("-t", filter)).stderr).toContain(`disabled, use '${fix}'`);
  const { stdout, stderr } = await select("-t", fix);
  expect(stderr).toBe("");
  expect(lines(stdout).filter((path) => /off|manual\/b/.test(path))).toEqual([]);
});

test.each(["math/off", "manual", "+math", "math:math/off"])(
  "%s enables them on purpose",
  async (filter) => {
    expect(await select("-t", filter)).toMatchObject({ code: 0, stderr: "" });
  },
);

test.each(["math/tpl", "math/tlp", "tpl"])(
  "%s gets a hint that selects all cases of the template",
  async (filter) => {
    expect((await select("-t", filter)).stderr).toContain("'math/tpl*'");
  },
);
