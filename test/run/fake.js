// A fake test framework for the engine. Each case has a list of outcomes, one for each try, and the
// last one repeats. A process only has to exit or hang: the fake works out its log in advance.

import { join } from "node:path";
import { DEFAULT_CASE_OPTIONS, DEFAULT_OPTIONS } from "../../src/run/options.ts";
import { summaryText } from "../../src/run/reporters/summary.ts";
import { hasRunFailed } from "../../src/run/results.ts";
import { runTests } from "../../src/run/run-tests.ts";
import { plan } from "../../src/select/plan.ts";
import { folder } from "../support/folders.js";

const PROGRAM = `const [file, log, action] = process.argv.slice(1);
  require("node:fs").writeFileSync(file, log);
  if (action === "hang") setInterval(() => {}, 1000);`;

/** Plays a batch up to its end, or up to the case that crashes or hangs. */
function play(cases, nextOutcome, startup) {
  const played = { events: [], verdicts: new Map(), leaks: false, last: startup };
  for (const node of startup === "ok" ? cases : []) {
    if (node.dependencies?.some((each) => played.verdicts.get(each)?.status !== "passed")) {
      played.verdicts.set(node, { status: "skipped" });
      continue;
    }
    const outcome = nextOutcome(node.path);
    played.events.push(["entered", node.id]);
    if (outcome === "crash" || outcome === "hang")
      return { ...played, last: outcome, running: node };
    if (outcome === "fail") played.events.push(["failed", node.id]);
    played.events.push(["left", node.id]);
    played.leaks ||= outcome === "leak";
    played.verdicts.set(node, { status: outcome === "fail" ? "failed" : "passed" });
  }
  return played;
}

function endingOf({ last, running, leaks }, stop) {
  if (stop) return stop.isTimeout ? { type: "timed-out" } : { type: "cancelled", isBlamed: false };
  if (last === "crash") return { type: running ? "died-in-case" : "died-outside-case" };
  return { type: leaks ? "failed-at-exit" : "normal" };
}

function resultOf(played, stop) {
  const { verdicts, running, events } = played;
  const ending = endingOf(played, stop);
  if (running && ending.type !== "cancelled")
    verdicts.set(running, { status: "failed", cause: ending.type });
  return {
    ending,
    description: ending.type,
    visibility: events.length > 0 ? "progress" : "nothing",
    verdicts,
    errors: ending.type === "failed-at-exit" ? [{ message: "leak" }] : [],
    whyUnreported: "",
    failures: () => [],
    times: new Map(),
    properties: new Map(),
  };
}

/**
 * `script` is like "a=pass b=crash,pass c>a", where ">" adds a dependency and "/" is the startup.
 * `options.of` has the options of single cases, by name.
 */
export async function runFake(script, options = {}, reporters = []) {
  const entries = script
    .split(" ")
    .map((word) => /^([^=>]+)(?:=([^>]+))?(?:>(.+))?$/.exec(word).slice(1));
  const outcomes = new Map(entries.map(([name, list = "pass"]) => [name, list.split(",")]));
  const nextOutcome = (name) => {
    const list = outcomes.get(name) ?? ["ok"];
    return list.length > 1 ? list.shift() : list[0];
  };
  const children = entries
    .filter(([name]) => name !== "/")
    .map(([name, , needs]) => ({ name, dependsOn: needs && [needs] }));
  const planned = plan({ name: "fake", children }, {}, {});
  const invocation = { command: ["fake"], cwd: ".", env: { XDG_CACHE_HOME: folder() } };
  const batches = [];
  const common = { ...DEFAULT_CASE_OPTIONS, ...options };
  const optionsOf = ({ path }) =>
    options.of?.[path] ? { ...common, ...options.of[path] } : common;
  /** The pairs of batches that ran at the same time, as "a+b". */
  const overlaps = [];
  const running = new Set();

  function prepare({ cases, directory }) {
    const name = cases.map(({ path }) => path).join("");
    batches.push(name);
    for (const other of running) overlaps.push([other, name].sort().join("+"));
    running.add(name);
    const played = play(cases, nextOutcome, nextOutcome("/"));
    const logFile = join(directory, "log");
    const parser = {
      write: (chunk) =>
        JSON.parse(chunk).map(([type, id]) => ({ type, node: planned.tree[id], isCertain: true })),
      freeze() {},
      finish(_exit, stop) {
        running.delete(name);
        return resultOf(played, stop);
      },
    };
    const command = [
      process.execPath,
      "-e",
      PROGRAM,
      logFile,
      JSON.stringify(played.events),
      played.last,
    ];
    return { ...invocation, command, logFile, parser };
  }

  const results = await runTests({
    options: { ...DEFAULT_OPTIONS, ...options },
    list: async () => [{ invocation, plan: planned, optionsOf, needsWholeRun: false, prepare }],
    reporters: () => reporters,
  });
  const summary = summaryText(results).trimEnd().split("\n");
  return {
    batches: batches.join(" "),
    overlaps,
    hasFailed: hasRunFailed(results, true),
    summary,
    counts: summary.at(-1),
  };
}
