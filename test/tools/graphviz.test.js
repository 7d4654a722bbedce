import fc from "fast-check";
import { listContent } from "runparams/select";
import { expect, test } from "vitest";
import { awkwardText } from "../support/arbitraries.js";
import { run } from "../support/processes.js";

const render = (tree, format) => run("dot", [`-T${format}`], { input: listContent(tree, "DOT") });

test("Graphviz renders any names without a warning", () => {
  const unit = fc.record({ name: awkwardText, file: awkwardText, labels: fc.array(awkwardText) });
  fc.assert(
    fc.property(awkwardText, fc.array(unit, { minLength: 5 }), (name, children) => {
      expect(render({ name, children }, "svg")).toMatchObject({ code: 0, stderr: "" });
    }),
    { numRuns: 30 },
  );
});

test("characters that are special in DOT are escaped", () => {
  const name = 'a|{b}<c> "d" \\N &lt; \\';
  const { objects } = JSON.parse(render({ name: "r", children: [{ name }] }, "json").stdout);
  expect(objects[1]._ldraw_.find(({ text }) => text).text).toBe(name);
});

test("a huge name and a flood of labels render too", () => {
  const labels = Array.from({ length: 5000 }, (_, n) => `${n}${"é".repeat(60)}`);
  expect(
    render({ name: "r", children: [{ name: "x".repeat(100_000), labels }] }, "svg"),
  ).toMatchObject({ code: 0, stderr: "" });
});
