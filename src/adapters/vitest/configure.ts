import { fileURLToPath } from "node:url";
import type { TestSpecification, Vitest } from "vitest/node";
import { isString } from "../../config/values/data.js";
import { glibcRandom, shuffle } from "../../select/order.js";
import type { Settings } from "../settings.js";
import { nestShard } from "./shard.js";
import { OPTIONS_KEY, type WorkerOptions } from "./tasks.js";

/** The path of another file of the build, with the slashes that Vite expects. */
function builtFile(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url)).replaceAll("\\", "/");
}

export function configureWorkers(vitest: Vitest, { filterTexts, seed }: Settings): void {
  if (filterTexts.length === 0 && seed === 0) return;
  const runner = builtFile("vitest-runner.js");
  const browserSetup = builtFile("vitest-browser.js");
  // The instances of one browser project may share parts of their config.
  for (const project of vitest.projects.filter(({ config }) => config.runner !== runner)) {
    const { config } = project;
    const workerOptions: WorkerOptions = {
      filterTexts,
      seed,
      projectRunner: config.runner,
      isBenchmark: Object(config).mode === "benchmark",
    };
    project.provide(OPTIONS_KEY as never, workerOptions as never);
    config.runner = runner;
    if (config.browser.enabled) config.setupFiles = [browserSetup, ...config.setupFiles];
  }
}

function shuffleFiles({ config }: Vitest, seed: number): void {
  const keyOf = ({ moduleId, project }: TestSpecification): string =>
    `${moduleId}\0${project.name}`;
  config.sequence.sequencer = class extends config.sequence.sequencer {
    override sort = async (files: TestSpecification[]): Promise<TestSpecification[]> => {
      // Sorted first, because files are found in a different order on each machine.
      const sorted = files.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
      shuffle(sorted, 0, sorted.length, glibcRandom(seed));
      return sorted;
    };
  };
}

/** Vitest caches which files passed unless there is a name pattern, so this reports one. */
function markPartial(vitest: Vitest): void {
  const original = vitest.getGlobalTestNamePattern.bind(vitest);
  vitest.getGlobalTestNamePattern = () => original() ?? /(?:)/;
}

const CONSOLE_REPORTERS = /^(default|agent|minimal|verbose|dot|tree|tap|tap-flat|github-actions)$/;

/** Keeps the reporters that were named on the command line, and those that may write a file. */
function withoutConsoleReporters({ config }: Vitest): Vitest["config"]["reporters"] {
  const named = [Object(config).reporter ?? []].flat();
  return config.reporters.filter((reporter) => {
    const [name, options] = Array.isArray(reporter) ? reporter : [""];
    const hasFile =
      Object(options).outputFile ?? (isString(config.outputFile) || config.outputFile?.[name]);
    const isConsole = CONSOLE_REPORTERS.test(name) || (/^(json|junit)$/.test(name) && !hasFile);
    return named.includes(name) || !isConsole;
  });
}

/** Runs before Vitest has made its reporters and its sequencer. */
export function configure(vitest: Vitest, settings: Settings): void {
  const { config, junitSink, usesConsole, seed } = settings;
  const { reporters } = vitest.config;
  if (config.fail_fast) {
    for (const each of [vitest, ...vitest.projects]) each.config.bail = 1;
  }
  if (junitSink) {
    if (!usesConsole) reporters.splice(0, Infinity, ...withoutConsoleReporters(vitest));
    reporters.push(["junit", junitSink === "stdout" ? {} : { outputFile: junitSink }]);
  }
  if (seed !== 0) {
    shuffleFiles(vitest, seed);
    // Every suite would inherit a `false`, and look as if it had asked to keep its order.
    for (const each of [vitest, ...vitest.projects]) delete each.config.sequence.shuffle;
  }
  if (settings.shard) nestShard(vitest, settings.shard);
  if (settings.filterTexts.length > 0) markPartial(vitest);
}
