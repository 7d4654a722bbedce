// A Vitest plugin. Vitest knows a file's tests only once it has loaded it, so a run that selects
// first collects, and then names the tests to run.

import type { TestCase, TestModule, TestSpecification, TestSuite, Vitest } from "vitest/node";
import { exitCodeOf } from "../table/compile.js";
import { chooseTests, type RunnerUnit, titled } from "./choose.js";
import { forceVitestColor } from "./color.js";
import { readSettings, runnerTable, type Settings } from "./settings.js";

type RunFiles = (specifications: TestSpecification[], allTestsRun: boolean) => Promise<unknown>;

const { fileURLToPath } = process.getBuiltinModule("node:url");

// Vite loads a config once for each project, and each may name the plugin.
const WRAPPED = Symbol.for("runparams.vitest");

function unitOf(task: TestCase | TestSuite): RunnerUnit<TestCase> {
  const place = { file: task.module.relativeModuleId, line: task.location?.line };
  const unit = { ...titled(task.name, task.options.tags), ...place };
  if (task.type === "suite") return { ...unit, children: Array.from(task.children, unitOf) };
  return {
    ...unit,
    test: task,
    isPending: task.options.mode === "skip" || task.options.mode === "todo",
  };
}

function isBroken(suite: TestModule): boolean {
  return [suite, ...suite.children.allSuites()].some((each) => each.errors().length > 0);
}

/** Runs one file at a time, and each file's tests in the given order. */
function imposeOrder(vitest: Vitest, tests: readonly TestCase[]): void {
  const setupFile = fileURLToPath(new URL("./vitest-order.js", import.meta.url));
  const order = Object.fromEntries(tests.map((test, place) => [test.id, place]));
  for (const project of new Set(tests.map((test) => test.project))) {
    project.provide("runparams.order" as never, order as never);
    if (!project.config.setupFiles.includes(setupFile)) project.config.setupFiles.push(setupFile);
  }
  vitest.config.maxWorkers = 1;
  for (const { config } of vitest.projects) config.maxWorkers = 1;
}

/** What to run in place of `specifications`, or the exit code if nothing is to run. */
async function selected(
  vitest: Vitest,
  specifications: TestSpecification[],
  settings: Settings,
): Promise<TestSpecification[] | number> {
  // Vitest's own --shard is for the run; the tree is made of all files.
  const { shard } = vitest.config;
  delete vitest.config.shard;
  await vitest.collectTests(specifications);
  if (shard) vitest.config.shard = shard;
  // By name, since the order in which files are found differs between machines.
  const keyOf = ({ moduleId, project }: TestSpecification): string =>
    `${moduleId}\0${project.name}`;
  const sorted = specifications.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  const broken = sorted.filter(({ testModule }) => !testModule || isBroken(testModule));
  const sound = new Map(
    sorted.filter((each) => !broken.includes(each)).map((each) => [each.testModule!, each]),
  );
  const children = [...sound.keys()].flatMap((module) => Array.from(module.children, unitOf));
  const tests = chooseTests<TestCase>({ name: "vitest", children }, settings);
  // A file that does not load may hold the wanted tests. It runs, so that its error shows.
  if (typeof tests === "string" || tests.length === 0) {
    if (broken.length > 0) return broken;
    return tests === "refused" ? exitCodeOf(runnerTable) : 0;
  }
  if (settings.config.random !== 0) imposeOrder(vitest, tests);
  const idsByModule = new Map<TestModule, string[]>();
  for (const { module, id } of tests)
    if (!idsByModule.get(module)?.push(id)) idsByModule.set(module, [id]);
  const chosen = Array.from(idsByModule, ([module, testIds]) => {
    const { project, moduleId, pool, testLines } = sound.get(module)!;
    return project.createSpecification(moduleId, { testIds, testLines }, pool);
  });
  return [...broken, ...chosen];
}

function wrapRun(vitest: Vitest, settings: Settings): void {
  const runner = vitest as unknown as { runFiles: RunFiles };
  const runFiles = runner.runFiles.bind(vitest);
  runner.runFiles = async (specifications, allTestsRun) => {
    const selects = settings.needsTree && specifications.length > 0;
    const chosen = selects ? await selected(vitest, specifications, settings) : specifications;
    if (typeof chosen !== "number") {
      if (!settings.config.result_code)
        process.once("exit", () => Object.assign(process, { exitCode: 0 }));
      // Reporters would count the files that were only collected.
      const running = new Set(chosen.map(({ moduleId }) => moduleId));
      for (const { moduleId } of selects ? specifications : []) {
        if (!running.has(moduleId)) vitest.state.filesMap.delete(moduleId);
      }
      return runFiles(chosen, allTestsRun && !selects);
    }
    if (vitest.config.watch) return { testModules: [], unhandledErrors: [] };
    await vitest.close();
    return process.exit(chosen);
  };
}

async function configure({ vitest }: { vitest: Vitest }): Promise<void> {
  if (WRAPPED in vitest) return;
  Object.assign(vitest, { [WRAPPED]: true });
  const dashes = process.argv.indexOf("--");
  const settings = await readSettings("Vitest", dashes < 0 ? [] : process.argv.slice(dashes + 1));
  const { config, color, junitSink, usesConsole } = settings;
  if (color) await forceVitestColor();
  if (config.fail_fast) {
    for (const each of [vitest, ...vitest.projects]) each.config.bail = 1;
  }
  if (junitSink) {
    if (!usesConsole) vitest.config.reporters.length = 0;
    vitest.config.reporters.push([
      "junit",
      junitSink === "stdout" ? {} : { outputFile: junitSink },
    ]);
  }
  if (config.random !== 0) {
    // The files come in their order already.
    vitest.config.sequence.sequencer = class extends vitest.config.sequence.sequencer {
      override sort = async (files: TestSpecification[]): Promise<TestSpecification[]> => files;
    };
  }
  wrapRun(vitest, settings);
}

/** The Vitest plugin: `plugins: [runparams()]`. */
export default function runparams(): { name: string } {
  const hook = { name: "runparams", configureVitest: configure };
  const plugin = {
    ...hook,
    // Vitest asks only projects' plugins, so a config that lists projects gets one more, with no tests.
    config({ test }: { test?: { projects?: unknown[] } }): void {
      test?.projects?.push({ plugins: [hook], test: { name: "runparams", include: [] } });
    },
  };
  return plugin;
}
