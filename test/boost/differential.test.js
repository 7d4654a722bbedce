// runparams against the real Boost.Test on random input. TEST_RUNS sets how many of each kind.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { parse } from "runparams";
import { boostTest } from "runparams/boost";
import { toArgv, toEnv } from "runparams/generate";
import { select } from "runparams/select";
import { beforeAll, expect, test, vi } from "vitest";
import { formatFilter } from "../../src/config/values/filter-syntax.ts";
import { readBoostDot } from "../../src/select/boost-dot.ts";
import { plan } from "../../src/select/plan.ts";
import { shardFilters } from "../../src/select/shard-filter.ts";
import { selections, trees } from "../support/arbitraries.js";
import { folder } from "../support/folders.js";
import { lines, run } from "../support/processes.js";
import { observable } from "../support/recordings.js";
import { isDocumentedDeparture } from "./departures.js";
import { inputs } from "./inputs.js";
import { buildProbe, probeTree } from "./probe.js";

vi.setConfig({ testTimeout: 3_600_000 });

let probe;
beforeAll(() => {
  probe = buildProbe();
});

function ours(argv, env) {
  const result = parse(boostTest, { argv, env, program: "probe" });
  return result.status === "ok"
    ? { status: "ok", config: observable(result.config), rest: result.rest }
    : { status: result.status };
}

function theirs(argv, env, cwd) {
  const { code, stdout } = run(probe, argv, { env, cwd });
  const json = /\{"config".*/.exec(stdout)?.[0];
  if (!json) return { status: code === 0 ? "help" : "error" };
  const { config, rest } = JSON.parse(json);
  // The probe gives filters as text. The trees below show what Boost.Test makes of them.
  const { run_test } =
    parse(boostTest, { argv: config.run_test.flatMap((text) => ["-t", text]) }).config ?? {};
  return { status: "ok", config: observable({ ...config, run_test }), rest };
}

test("the config is Boost.Test's", () => {
  const cwd = folder();
  const statuses = new Set();
  fc.assert(
    fc.property(inputs, ({ argv, env }) => {
      fc.pre(!isDocumentedDeparture(argv));
      const answer = theirs(argv, env, cwd);
      statuses.add(answer.status);
      expect(ours(argv, env)).toEqual(answer);
    }),
  );
  expect(statuses.size).toBe(3);
});

test("what is passed on arrives unchanged, as variables and as arguments", () => {
  const cwd = folder();
  fc.assert(
    fc.property(inputs, ({ argv, env }) => {
      const result = parse(boostTest, { argv, env, program: "probe" });
      fc.pre(result.status === "ok");
      const wanted = observable(result.config);
      expect(theirs([], toEnv(boostTest, result), cwd).config).toEqual(wanted);
      expect(theirs(toArgv(boostTest, { ...result, rest: [] }), {}, cwd).config).toEqual(wanted);
    }),
  );
});

function runTree(cwd, argv, env) {
  const { stdout, stderr } = run(probe, ["--log_level=nothing", "--report_level=no", ...argv], {
    cwd,
    env: { PROBE_TREE: "tree", ...env },
  });
  return /Cyclic/.test(stderr)
    ? "cycle"
    : /Test setup error/.test(stderr)
      ? "no-match"
      : lines(stdout);
}

const answerOf = (result) =>
  result.status === "ok" ? result.cases.map(({ path }) => path) : result.diagnostics[0].code;

test("the order is Boost.Test's, also from its own listing, and shards add up", () => {
  const cwd = folder();
  fc.assert(
    fc.property(trees, selections, fc.integer({ min: 2, max: 3 }), (tree, argv, count) => {
      writeFileSync(join(cwd, "tree"), probeTree(tree));
      const { config } = parse(boostTest, { argv });
      const order = runTree(cwd, argv);
      expect(answerOf(select(tree, config))).toEqual(order);
      if (!Array.isArray(order)) return;

      const [listed] = readBoostDot(
        run(probe, ["--list_content=DOT"], { cwd, env: { PROBE_TREE: "tree" } }).stderr,
      );
      expect(answerOf(select(listed, config))).toEqual(order);
      const ran = Array.from({ length: count }, (_, index) => {
        const shard = plan(listed, config, { shard: { index: index + 1, count } });
        if (shard.cases.length === 0) return [];
        const text = shardFilters(shard, config.run_test).map(formatFilter).join(":");
        return runTree(
          cwd,
          [`--random=${config.random}`],
          text ? { BOOST_TEST_RUN_FILTERS: text } : {},
        );
      });
      expect(ran.flat().sort()).toEqual(order.sort());
    }),
  );
});
