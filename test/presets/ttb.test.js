import { defineTable, parse } from "runparams";
import { boostTest } from "runparams/boost";
import { selectTestFunctions, testToolBox } from "runparams/ttb";
import { expect, test } from "vitest";

const read = (line, env) => parse(testToolBox, { argv: line.split(" ").filter(Boolean), env });

test("the defaults", () => {
  expect(parse(defineTable({ ...testToolBox }), { argv: [] }).config).toEqual({
    outputLevel: "REGULAR",
    selectTestFunc: [],
    selectTestFile: [],
    perfCounterConfig: "XpGerman",
    checkForMemLeaks: "AT_MAIN_EXIT+AT_SHUTDOWN",
  });
});

test("prefixes, the alias, the synonym and variables", () => {
  expect(
    read("-out VERBOSE -prefixEvents M -selectTestFu A*,B", { TTB_LOOPTIMESEC: "5" }).config,
  ).toMatchObject({
    outputLevel: "VERBOUS",
    prefixForReceivedTestEvents: "M",
    selectTestFunc: ["A*", "B"],
    loopTimeSec: 5,
  });
});

test.each([
  ...["My*", "*ialTest", "*eci*", "MySpecialTest", "*", "Z,My*"].map((pattern) => [pattern, 1]),
  ...["My", "Test", "*Z*", "M*t"].map((pattern) => [pattern, 0]),
])("%s matches MySpecialTest %i times", (pattern, count) => {
  const { config } = read(`-selectTestFunc ${pattern}`);
  expect(selectTestFunctions([{ name: "MySpecialTest", file: "a.cpp" }], config)).toHaveLength(
    count,
  );
});

test("name and file must both match, and sorting does not change the input", () => {
  const functions = [
    { name: "b", file: "src/x.cpp" },
    { name: "a", file: "src/x.cpp" },
    { name: "c", file: "y.cpp" },
  ];
  const { config } = read("-selectTestFile *x.cpp -selectTestFunc a,b,c -sort ALPHABETICAL");
  expect(selectTestFunctions(functions, config).map(({ name }) => name)).toEqual(["a", "b"]);
  expect(functions[0].name).toBe("b");
});

test("two tables share a command line, in either order", () => {
  const own = { suppressTopicA: { type: "boolean" }, valX: { type: "number" } };
  const extended = defineTable({
    ...testToolBox,
    parameters: { ...testToolBox.parameters, ...own },
  });
  const argv =
    "--log_level=test_suite -outputLevel ERROR --run_test=SuiteDo*,*MyTop* -suppressTopicA -valX -17.2 -- x".split(
      " ",
    );
  for (const [one, other] of [
    [boostTest, extended],
    [extended, boostTest],
  ]) {
    const first = parse(one, { argv, unknown: "keep" });
    const second = parse(other, { argv: first.rest });
    expect({ ...first.config, ...second.config }).toMatchObject({
      log_level: "test_suite",
      outputLevel: "ERROR",
      valX: -17.2,
      suppressTopicA: true,
    });
    expect(first.warnings).toEqual([]);
    expect(second.warnings).toEqual([]);
    expect(second.rest).toEqual(["x"]);
  }
});
