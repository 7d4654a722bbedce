import fc from "fast-check";
import { parse } from "runparams";
import { boostTest } from "runparams/boost";
import { select } from "runparams/select";
import { expect, test } from "vitest";
import { formatFilter } from "../../src/config/values/filter-syntax.ts";
import { plan } from "../../src/select/plan.ts";
import { shardFilters } from "../../src/select/shard-filter.ts";
import { treeOf } from "../bench/trees.js";
import { selections, trees } from "../support/arbitraries.js";
import { runs } from "../support/runs.js";

const paths = (list) => list.map(({ path }) => path);
const shardsOf = (tree, config, count) =>
  Array.from({ length: count }, (_, index) =>
    select(tree, config, { shard: { index: index + 1, count } }),
  );

test("shards run each case once, with its dependencies, and each shard has an equivalent filter", () => {
  fc.assert(
    fc.property(trees, selections, fc.integer({ min: 1, max: 5 }), (tree, argv, count) => {
      const { config } = parse(boostTest, { argv });
      const whole = select(tree, config);
      fc.pre(whole.status === "ok");
      const shards = shardsOf(tree, config, count);
      expect(shards.flatMap(({ cases }) => paths(cases)).sort()).toEqual(paths(whole.cases).sort());
      expect(shards.flatMap(({ skipped }) => paths(skipped))).toEqual(paths(whole.skipped));
      for (const [index, { cases }] of shards.entries()) {
        if (cases.length === 0) continue;
        const run_test = shardFilters(
          plan(tree, config, { shard: `${index + 1}/${count}` }),
          config.run_test,
        );
        expect(paths(select(tree, { ...config, run_test }).cases)).toEqual(paths(cases));
      }
    }),
    { numRuns: runs(3000) },
  );
});

test.each([
  [[1, 1, 1, 1, 1, 1, 1], 3, [3, 2, 2]],
  [[3, 2, 3, 2, 2], 2, [6, 6]],
  [[1, 9, 1, 1, 1], 3, [9, 2, 2]],
  [[2], 3, [2, 0, 0]],
])("chains of %j go into %i shards as %j", (lengths, count, sizes) => {
  const chain = (length, group) =>
    Array.from({ length }, (_, n) => ({
      name: `${group}_${n}`,
      dependsOn: n ? [`${group}_${n - 1}`] : [],
    }));
  const tree = { name: "", children: lengths.flatMap(chain) };
  expect(shardsOf(tree, {}, count).map(({ cases }) => cases.length)).toEqual(sizes);
});

test("the split depends neither on the declared order nor on the seed", () => {
  const tree = treeOf(300);
  const reversed = (unit) => ({ ...unit, children: unit.children?.map(reversed).reverse() });
  const sets = (root, random) =>
    shardsOf(root, { random }, 7).map(({ cases }) => paths(cases).sort());
  expect(sets(reversed(tree), 1)).toEqual(sets(tree, 0));
});

test("a shard of 100,000 cases takes a short filter", () => {
  const flat = {
    name: "",
    children: Array.from({ length: 100_000 }, (_, n) => ({ name: `case_${n}` })),
  };
  for (const tree of [flat, treeOf(100_000)]) {
    expect(
      shardFilters(plan(tree, {}, { shard: "3/7" }), [])
        .map(formatFilter)
        .join(":").length,
    ).toBeLessThan(2000);
  }
});

test.each(["0/2", "3/2", "1", { index: 1.5, count: 2 }])("the shard %j is rejected", (shard) => {
  expect(select(treeOf(100), {}, { shard }).diagnostics).toMatchObject([{ code: "invalid-value" }]);
});
