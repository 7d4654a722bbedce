// A fake test framework, whose processes are simulated on a fake clock.
//
// A script such as "a b=fail,pass s/c:500 d>a" has a word for each case. After "=" come the outcomes
// of its tries, of which the last repeats. After ":" come its milliseconds, and after ">" a
// dependency. A word that ends in "/" is a suite's fixture, and "/" is the start of the process.

import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { vi } from "vitest";
import { DEFAULT_CASE_OPTIONS, DEFAULT_OPTIONS } from "../../src/run/options.ts";
import { summaryText } from "../../src/run/reporters/summary.ts";
import { hasRunFailed } from "../../src/run/results.ts";
import { runTests } from "../../src/run/run-tests.ts";
import { plan } from "../../src/select/plan.ts";
import { folder } from "../support/folders.js";

const LONGEST_RUN_MS = 300_000;

function stepsOf(script) {
  const entries = script.split(" ").map((word) => {
    const [, path, outcomes = "pass", ms = 10, dependency] =
      /^([^=:>]+)(?:=([^:>]+))?(?::(\d+))?(?:>(.+))?$/.exec(word);
    return [path, { outcomes: outcomes.split(","), ms: Number(ms), dependency }];
  });
  return new Map(entries);
}

/** `units` has more fields for some units, by path. */
export function planOf(script, { units = {}, random, shard } = {}) {
  const root = { name: "fake", children: [] };
  for (const [path, { dependency }] of stepsOf(script)) {
    const names = path.split("/");
    const name = names.pop();
    if (!name) continue;
    let suite = root;
    for (const [at, each] of names.entries()) {
      const fields = units[names.slice(0, at + 1).join("/")];
      if (!suite.children.some((child) => child.name === each))
        suite.children.push({ name: each, children: [], ...fields });
      suite = suite.children.find((child) => child.name === each);
    }
    suite.children.push({ name, dependsOn: dependency && [dependency], ...units[path] });
  }
  return plan(root, { random }, { shard });
}

/** `options.of` has the options of single cases, by path. */
export function binaryOf(script, options = {}) {
  const common = { ...DEFAULT_CASE_OPTIONS, ...options };
  const planned = planOf(script, options);
  return {
    plan: planned,
    optionsOf: ({ path }) => (options.of?.[path] ? { ...common, ...options.of[path] } : common),
    node: (path) => planned.tree.find((node) => node.path === path),
  };
}

class FakeProcess {
  verdicts = new Map();
  times = new Map();
  #kill;
  #killed = new Promise((resolve) => {
    this.#kill = resolve;
  });

  constructor({ tree, steps, cases, logFile, shows }) {
    Object.assign(this, { tree, steps, cases, logFile, shows });
  }

  kill() {
    this.#kill("killed");
  }

  #log(type, node, isCertain) {
    if (this.shows === "progress")
      appendFileSync(this.logFile, `${JSON.stringify({ type, id: node.id, isCertain })}\n`);
  }

  /** Returns the outcome of the step, and throws if the process dies in it. */
  async #step(path, onStart) {
    const { outcomes = ["pass"], ms = 0 } = this.steps.get(path) ?? {};
    const outcome = outcomes.length > 1 ? outcomes.shift() : outcomes[0];
    onStart?.(outcome);
    const ended = new Promise((resolve) => {
      if (outcome !== "hang") ms > 0 ? setTimeout(resolve, ms) : resolve();
    });
    if ((await Promise.race([ended, this.#killed])) || outcome === "crash")
      throw new Error(outcome);
    this.leaks ||= outcome === "leak";
    return outcome;
  }

  async #runCase(node) {
    const isBlocked = node.dependencies?.some(
      (each) => this.verdicts.get(each)?.status !== "passed",
    );
    if (isBlocked) return this.verdicts.set(node, { status: "skipped" });
    this.running = node;
    this.#log("entered", node);
    const outcome = await this.#step(node.path, (next) => {
      if (next === "fail" || next === "doubtful") this.#log("failed", node, next === "fail");
    });
    // A doubtful case logs a message that looks like a failure. Only a process of its own shows that.
    const isDoubted = outcome === "doubtful" && this.cases.length > 1;
    const status =
      { fail: "failed", skip: "skipped" }[outcome] ?? (isDoubted ? "failed" : "passed");
    this.verdicts.set(node, {
      status,
      ...(outcome === "doubtful" && { isUncertain: isDoubted, failures: () => [] }),
    });
    this.running = undefined;
    this.#log("left", node);
  }

  async #runUnit(node) {
    const start = performance.now();
    if (node.children) {
      this.#log("entered", node);
      if (node.parent) await this.#step(`${node.path}/`);
      const holds = (unit, inner) => inner && (inner === unit || holds(unit, inner.parent));
      const order = this.cases.map((each) => node.children.find((child) => holds(child, each)));
      for (const child of new Set(order.filter(Boolean))) await this.#runUnit(child);
      this.#log("left", node);
    } else await this.#runCase(node);
    if (this.shows === "progress") this.times.set(node, performance.now() - start);
  }

  async run() {
    try {
      await this.#step("/");
      this.hasStarted = true;
      await this.#runUnit(this.tree[0]);
      this.hasFinished = true;
    } catch {
      return "SIGKILL";
    }
    return 0;
  }

  #endingOf(stop) {
    if (!this.hasFinished && stop)
      return stop.isTimeout ? { type: "timed-out" } : { type: "cancelled", isBlamed: false };
    if (!this.hasFinished) return { type: this.running ? "died-in-case" : "died-outside-case" };
    const hasPassed = [...this.verdicts.values()].every(({ status }) => status !== "failed");
    if (this.shows === "nothing")
      return { type: "no-evidence", hasPassed: hasPassed && !this.leaks };
    return { type: this.leaks ? "failed-at-exit" : "normal" };
  }

  write(chunk) {
    const events = String(chunk).trim().split("\n").map(JSON.parse);
    return events.map(({ id, ...event }) => ({ ...event, node: this.tree[id] }));
  }

  takeLog() {
    return ["log"];
  }

  freeze() {}

  finish(_exit, stop) {
    const ending = this.#endingOf(stop);
    if (this.running && ending.type !== "cancelled")
      this.verdicts.set(this.running, { status: "failed", cause: stop?.cause ?? ending.type });
    const isSeen = this.shows === "progress" ? this.hasStarted : this.hasFinished;
    const visibility = isSeen ? this.shows : "nothing";
    return {
      ending,
      description: ending.type,
      visibility,
      verdicts: visibility === "nothing" ? new Map() : this.verdicts,
      errors: ending.type === "failed-at-exit" ? [{ message: "leak" }] : [],
      whyUnreported: "",
      failures: () => [],
      times: this.times,
      properties: new Map(),
      outputOf: (node) =>
        node?.path === "quiet" ? "" : `output of ${node?.path ?? "the process"}`,
    };
  }
}

/**
 * `scripts` is one script, or several by the names of their binaries. Besides the engine's options,
 * `shows` is what the log reveals, `maxCases` what one command line can select, `cache` the cache
 * directory, `binary` has more fields for each binary, and `interruptAt` is the time of a Ctrl-C.
 */
export async function runFake(scripts, options = {}, reporters = []) {
  const { shows = "progress", maxCases = Infinity, cache = folder() } = options;
  const started = [];
  const fakes = [];
  const events = [];

  function binaryFor([name, script]) {
    const binary = binaryOf(script, options);
    const { tree, cases: all } = binary.plan;
    const steps = stepsOf(script);
    const invocation = { command: ["fake"], cwd: ".", env: { XDG_CACHE_HOME: cache } };
    function prepare({ cases, directory, seed, logsToStdout }) {
      if (cases !== "all" && cases.length > maxCases) return { message: "too many cases" };
      const logFile = join(directory, "log");
      const isAll = cases === "all";
      const parser = new FakeProcess({ tree, steps, cases: isAll ? all : cases, logFile, shows });
      const batch = isAll ? "all" : cases.map((node) => node.name).join("");
      const index = fakes.push({ parser, batch, seed, logsToStdout }) - 1;
      return { ...invocation, command: [index], logFile, parser };
    }
    return { name, invocation, needsWholeRun: false, prepare, ...binary, ...options.binary };
  }

  async function list(processes) {
    processes.launch = async ([index], { env }, watch) => {
      const { parser, ...known } = fakes[index];
      const times = { start: performance.now() - zero, end: Infinity };
      const entry = { ...known, ...times, slot: Number(env.RUNPARAMS_SLOT) };
      started.push(entry);
      watch(parser);
      const exit = await parser.run();
      entry.end = performance.now() - zero;
      return exit;
    };
    processes.kill = processes.abort = (fake) => fake.kill();
    processes.killLeftovers = () => {};
    if (options.interruptAt)
      setTimeout(() => {
        processes.interruption = "SIGINT";
      }, options.interruptAt);
    return (typeof scripts === "string" ? [[undefined, scripts]] : Object.entries(scripts)).map(
      binaryFor,
    );
  }

  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  const zero = performance.now();
  const record = (event) => {
    const progress = event.type === "progress" && event.count();
    events.push({ ...event, ...progress, at: performance.now() - zero });
  };
  let results;
  try {
    runTests({
      options: { ...DEFAULT_OPTIONS, ...options },
      list,
      reporters: () => [record, ...reporters],
    }).then((finished) => {
      results = finished;
    });
    while (!results) {
      if (performance.now() - zero > LONGEST_RUN_MS || started.length > 500)
        throw new Error("the run does not end");
      await vi.advanceTimersByTimeAsync(500);
    }
  } finally {
    vi.useRealTimers();
  }

  const summary = summaryText(results).trimEnd().split("\n");
  const verdicts = results.binaries.flatMap((each) => [...each.verdicts]);
  return {
    results,
    events,
    started,
    batches: started.map(({ batch }) => batch).join(" "),
    /** The pairs of batches that ran at the same time, as "a+b". */
    overlaps: started.flatMap(({ batch, start }, at) =>
      started
        .slice(0, at)
        .flatMap((other) => (other.end > start ? [other.batch, batch].sort().join("+") : [])),
    ),
    ms: Math.max(...started.map(({ end }) => end)),
    verdicts: Object.fromEntries(verdicts.map(([{ path }, verdict]) => [path, verdict])),
    warnings: events.flatMap(({ diagnostic }) => diagnostic ?? []),
    hasFailed: hasRunFailed(results, true),
    summary,
    counts: summary.at(-1),
  };
}
