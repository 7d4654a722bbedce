// Compares runparams with its peers. Each sample is a fresh process with a clean environment, and
// the contenders take turns, so that a slow moment of the machine hits them all.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { addTest, cmakeLists } from "../boost/cmake-lists.js";
import { buildProbe, buildScripted, probeTree } from "../boost/probe.js";
import {
  ctestProject,
  FOUR,
  FOUR_MS,
  LARGE_PROGRAMS,
  ONE_LARGE,
  PROGRAMS,
  QUARTER_LOCKED,
  UNEVEN,
} from "./programs.js";
import { LARGE_RUN, passedIn, RUNS, writeSuite } from "./runners.js";
import { filtersOf, treeOf, withMisses } from "./trees.js";
import { usageOf } from "./usage.js";
import { ARGV, ENV, EXTENDING_FILES, FILES, ROWS } from "./workload.js";

const only = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "runparams-bench-"));
const here = (path) => join(import.meta.dirname, path);
const CLI = here("../../dist/cli.cjs");

function project(name, files) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries({ "package.json": "{}", ...files }))
    writeFileSync(join(folder, file), text);
  return folder;
}

const bare = project("bare", {
  "empty.js": "",
  "spawn.js": `require("node:child_process")
    .spawn("true", { stdio: "inherit" })
    .on("close", (code) => process.exit(code));`,
});
const withExtends = project("extends", EXTENDING_FILES);
const withFiles = project("files", FILES);

function timed(program, args, { cwd = bare, env = ENV } = {}) {
  const start = performance.now();
  const output = execFileSync(program, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: "pipe",
  });
  return { time: performance.now() - start, output };
}

function contender(name, mode, cwd) {
  return () => {
    const { time, config } = JSON.parse(
      timed(process.execPath, [here("once.js"), name, mode], { cwd }).output,
    );
    // It only splits the line, so it has no config to compare.
    if (name === "bare-arg") {
      assert.equal(Object.keys(config).length, ARGV.length + 1);
      return { time };
    }
    return { time, answer: ROWS.map((row) => config[row.name] ?? null) };
  };
}

function quantile(values, fraction) {
  return values.toSorted((a, b) => a - b)[Math.round(fraction * (values.length - 1))];
}

function compare(title, unit, rounds, samplers) {
  const entries = Object.entries(samplers).map(([name, sample]) => ({ name, sample, times: [] }));
  let expected;
  for (let round = 0; round < rounds; round++) {
    for (const { name, sample, times } of round % 2 ? entries.toReversed() : entries) {
      const { time, answer } = sample();
      expected ??= answer;
      if (answer !== undefined) assert.deepEqual(answer, expected, `${name} gives another answer`);
      times.push(time);
    }
  }
  const [ours] = entries;
  const figure = (value) => Number(value.toPrecision(3));
  console.log(
    `\n${title} (${rounds} rounds)\n\n| | Median, ${unit} | runparams ÷ it | Middle half of the rounds |\n|---|---|---|---|`,
  );
  for (const { name, times } of entries) {
    const ratios = times.map((time, round) => ours.times[round] / time);
    const ratio = figure(quantile(ours.times, 0.5) / quantile(times, 0.5));
    const spread = `${figure(quantile(ratios, 0.25))} to ${figure(quantile(ratios, 0.75))}`;
    console.log(
      `| ${name} | ${figure(quantile(times, 0.5))} | ${times === ours.times ? " | " : `${ratio} | ${spread}`} |`,
    );
  }
}

const each = (names, mode, cwd) =>
  Object.fromEntries(names.map((name) => [name, contender(name, mode, cwd)]));
const PEERS = [
  "runparams",
  "bare-arg",
  "arg",
  "parseArgs",
  "cac",
  "citty",
  "commander",
  "commander15",
  "convict",
  "optique",
  "yargs",
];

function wholeProcess(args, script) {
  const options = { env: { ...ENV, PATH: process.env.PATH } };
  compare(`The whole process of runparams ${args.join(" ")}`, "ms", 201, {
    runparams: () => timed(process.execPath, [CLI, ...args], options),
    [script]: () => timed(process.execPath, [script], options),
  });
}

const TOOLS = { PATH: process.env.PATH };

const ours = (args, env) => timed(process.execPath, [CLI, ...args], { env });

const BENCHMARKS = {
  start: () =>
    compare(
      "Import, table and resolve, no files",
      "ms",
      41,
      each([...PEERS, "glue"], "start", bare),
    ),
  files: () =>
    compare(
      "The same with a .env and a JSON config",
      "ms",
      41,
      each(["runparams", "glue", "c12"], "start", withFiles),
    ),
  extends: () =>
    compare(
      "The same where the config extends another",
      "ms",
      41,
      each(["runparams", "c12"], "start", withExtends),
    ),
  own() {
    const samplers = ["runparams", "commander", "commander15", "optique"].map((name) => [
      name,
      () => JSON.parse(timed(process.execPath, [here("own-table.js"), name]).output),
    ]);
    compare(
      "An author's table of 25 parameters and 3 commands",
      "ms",
      41,
      Object.fromEntries(samplers),
    );
  },
  types() {
    const tsc = [
      here("../../node_modules/typescript/bin/tsc"),
      "--ignoreConfig",
      "--noEmit",
      "--strict",
    ];
    const flags = [
      "--module",
      "nodenext",
      "--types",
      "node",
      "--skipLibCheck",
      "--extendedDiagnostics",
    ];
    const countOf = (file) => () => {
      const { output } = timed(process.execPath, [...tsc, ...flags, here(file)], {
        cwd: here("."),
      });
      return { time: Number(/Instantiations: +(\d+)/.exec(output)[1]) };
    };
    compare("Type-checking a small tool", "instantiations", 1, {
      runparams: countOf("../types/small-tool.ts"),
      commander: countOf("small-tool-commander.ts"),
    });
  },
  warm: () => compare("One parse, warm", "µs", 9, each(PEERS, "warm", bare)),
  command: () => wholeProcess(["--log_l=all"], "empty.js"),
  explain: () => wholeProcess(["explain"], "empty.js"),
  exec: () => wholeProcess(["exec", "--", "true"], "spawn.js"),
  runners() {
    const options = { cwd: writeSuite(project("runners", {})), env: { NO_COLOR: "1" } };
    const summed = (commands) => () => {
      const runs = commands.map((args) => timed(process.execPath, args, options));
      const sum = (figure) => runs.reduce((total, run) => total + figure(run), 0);
      return { time: sum(({ time }) => time), answer: sum(({ output }) => passedIn(output)) };
    };
    const cpuOf =
      ([args]) =>
      () => ({ time: usageOf([process.execPath, ...args], options).cpuSeconds });
    const [ofOurs, plain] = Object.values(RUNS[LARGE_RUN]).map(cpuOf);
    compare(LARGE_RUN, "CPU s", 15, { runparams: ofOurs, "a plain run": plain });
    for (const [title, contenders] of Object.entries(RUNS)) {
      const samplers = Object.entries(contenders).map(([name, lines]) => [name, summed(lines)]);
      compare(title, "ms", 7, Object.fromEntries(samplers));
    }
  },
  jobs() {
    const binary = buildScripted();
    for (const [title, { env, flags = [], withCtest }] of Object.entries(PROGRAMS)) {
      const line = ["run", "-j2", "--isolate=batch", ...flags, binary];
      const ctest = withCtest && ctestProject(project(`ctest-${title}`, {}), { t: env }, binary);
      compare(`run -j2 --isolate=batch, on ${title}`, "ms", 5, {
        "a first run": () =>
          ours(line, { ...env, XDG_CACHE_HOME: mkdtempSync(join(scratch, "cache-")) }),
        "the binary alone": () => timed(binary, [], { env }),
        ...(ctest && { "ctest -j2": () => timed("ctest", ["-j2"], { cwd: ctest, env: TOOLS }) }),
      });
      const again = () => ours(line, { ...env, XDG_CACHE_HOME: join(scratch, title) });
      again();
      compare("The same again", "ms", 5, {
        "a second run": again,
        "the binary alone": () => timed(binary, [], { env }),
      });
    }
  },
  run() {
    const binary = buildScripted();
    const cwd = project("run", {});
    // Each binary gets its cases from a script, which takes a millisecond.
    for (const [name, { CASES }] of Object.entries(FOUR))
      writeFileSync(join(cwd, name), `#!/bin/sh\nCASES='${CASES}' exec '${binary}' "$@"`, {
        mode: 0o755,
      });
    const ctest = ctestProject(project("ctest-four", {}), FOUR, binary);
    const binaries = Object.keys(FOUR).map((name) => join(cwd, name));
    const again = (...flags) =>
      ours(["run", "-j2", "--isolate=batch", ...flags, ...binaries], { XDG_CACHE_HOME: cwd });
    again();
    writeFileSync(join(cwd, "locks.json"), JSON.stringify(QUARTER_LOCKED));
    compare("run -j2, on four binaries with a quarter of the work under one lock", "ms", 5, {
      "a second run": () => again(`--config-file=${join(cwd, "locks.json")}`),
      "the sum of the cases, halved": () => ({ time: FOUR_MS / 2 }),
    });
    compare("run -j2, on four binaries with cases of 1 ms to 2 s", "ms", 5, {
      "a second run": () => again(),
      "the sum of the cases, halved": () => ({ time: FOUR_MS / 2 }),
      "ctest -j2": () => timed("ctest", ["-j2"], { cwd: ctest, env: TOOLS }),
    });
  },
  shards() {
    const cwd = project("shards", {});
    const run = (...flags) =>
      ours(["run", buildScripted(), "-j1", "--isolate=batch", ...flags], {
        ...UNEVEN,
        XDG_CACHE_HOME: cwd,
      });
    run(`--logger=JUNIT,,${join(cwd, "old.xml")}`);
    console.log(
      "\nFour shards of 60 cases\n\n| Balanced by | Slowest, ms | Mean, ms | Ratio |\n|---|---|---|---|",
    );
    const ways = { count: [], durations: [`--durations=${join(cwd, "old.xml")}`] };
    for (const [name, flags] of Object.entries(ways)) {
      const times = [1, 2, 3, 4].map((index) => run(`--shard=${index}/4`, ...flags).time);
      const [slowest, mean] = [Math.max(...times), times.reduce((sum, time) => sum + time) / 4];
      console.log(
        `| ${name} | ${Math.round(slowest)} | ${Math.round(mean)} | ${(slowest / mean).toFixed(2)} |`,
      );
    }
  },
  ctest() {
    const projects = {
      "four binaries and a script, with no settings": { programs: FOUR, flags: [] },
      "40 binaries of one empty case": {
        programs: Object.fromEntries(Array.from({ length: 40 }, (_, at) => [at, { CASES: "a" }])),
        flags: [],
      },
      "one binary with most of the work, with isolate: batch": {
        programs: ONE_LARGE,
        flags: ["--isolate=batch"],
      },
    };
    for (const [title, { programs, flags }] of Object.entries(projects)) {
      const calls = Object.entries(programs).map(([name, { CASES }]) =>
        addTest(name, { cases: CASES }),
      );
      const cwd = project(title, {
        "CMakeLists.txt": cmakeLists([...calls, addTest("script", { script: "true" })]),
      });
      const options = { cwd, env: { ...TOOLS, XDG_CACHE_HOME: cwd } };
      timed("cmake", ["."], options);
      const samplers = {
        "run --ctest": () =>
          timed(process.execPath, [CLI, "run", "--ctest=.", "-j2", ...flags], options),
        "ctest -j2": () => timed("ctest", ["-j2"], options),
      };
      // Both learn the times of the tests from a first run.
      for (const sample of Object.values(samplers)) sample();
      compare(`run --ctest -j2, on ${title}`, "ms", 5, samplers);
    }
  },
  discovered() {
    const cwd = project("discovered", {
      "CMakeLists.txt": cmakeLists([
        "runparams_discover_tests(t PROPERTIES ENVIRONMENT MANY=2000)",
      ]),
    });
    const options = { cwd, env: { ...TOOLS, XDG_CACHE_HOME: cwd } };
    timed("cmake", ["."], options);
    timed("ctest", ["-N"], options);
    const cpuOf =
      (...command) =>
      () => ({ time: usageOf([...command, "-j2"], options).cpuSeconds });
    compare("run --ctest -j2, on 2,000 discovered cases", "CPU s", 3, {
      "run --ctest": cpuOf(process.execPath, CLI, "run", "--ctest=."),
      "ctest -j2": cpuOf("ctest"),
    });
  },
  scale() {
    const binary = buildScripted();
    console.log(
      "\nrun -j2 with a JUnit file\n\n| Program | Alone, CPU s | Whole ÷ it | In batches ÷ it | Peak, MB |\n|---|---|---|---|---|",
    );
    for (const [title, variables] of Object.entries(LARGE_PROGRAMS)) {
      const cwd = project(title, {});
      const options = { cwd, env: { ...variables, XDG_CACHE_HOME: cwd } };
      const alone = usageOf([binary, "--log_level=message"], options).cpuSeconds;
      const line = [
        process.execPath,
        CLI,
        "run",
        binary,
        "-j2",
        "--log_level=message",
        "--junit=r.xml",
      ];
      const runs = ["binary", "batch"].map((each) =>
        usageOf([...line, `--isolate=${each}`], options),
      );
      const ratios = runs.map(({ cpuSeconds }) => (cpuSeconds / alone).toPrecision(2));
      const peaks = runs.map(({ megabytes }) => megabytes);
      console.log(
        `| ${title} | ${alone.toPrecision(3)} | ${ratios.join(" | ")} | ${peaks.join(", ")} |`,
      );
    }
  },
  select() {
    let probe;
    try {
      probe = buildProbe();
    } catch {
      return console.log("\nselect is left out: it needs g++ and libboost-test1.81-dev");
    }
    const [cases, filters] = [100_000, 1000];
    const env = { PROBE_TREE: join(scratch, "tree") };
    writeFileSync(env.PROBE_TREE, probeTree(treeOf(cases)));
    compare("select, 100,000 cases and 1,000 filters, a quarter of which match nothing", "ms", 5, {
      runparams() {
        const { time, paths } = JSON.parse(
          timed(process.execPath, [here("select-once.js"), cases, filters]).output,
        );
        return { time, answer: paths };
      },
      // What Boost.Test takes to build the tree and run one case is taken off.
      "Boost.Test"() {
        const { time, output } = timed(
          probe,
          [`--run_test=${withMisses(filtersOf(filters, cases))}`],
          { env },
        );
        const floor = timed(probe, [`--run_test=${filtersOf(1, cases)}`], { env });
        return {
          time: time - floor.time,
          answer: output.split("\n").filter((line) => line.startsWith("group_")),
        };
      },
    });
  },
};

console.log(
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}, ${ARGV.length} arguments`,
);
try {
  for (const [name, benchmark] of Object.entries(BENCHMARKS))
    if (only.length === 0 || only.includes(name)) benchmark();
} finally {
  rmSync(scratch, { recursive: true });
}
