// One cold `select` of the benchmark's tree: `select-once.js CASES FILTERS`.

import { parse } from "runparams";
import { boostTest } from "runparams/boost";
import { select } from "runparams/select";
import { filtersOf, treeOf, withMisses } from "./trees.js";

const [cases, count] = process.argv.slice(2).map(Number);
const tree = treeOf(cases);
const { config } = parse(boostTest, {
  argv: [`--run_test=${withMisses(filtersOf(count, cases))}`],
});

const start = performance.now();
const selection = select(tree, config);
const time = performance.now() - start;
console.log(JSON.stringify({ time, paths: selection.cases.map(({ path }) => path) }));
