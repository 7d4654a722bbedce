// One round of a build: one ctest, and a run of each binary that it starts through our launcher.

import { clip, counted, oneLine } from "../../config/diagnostics/text.js";
import type { Node } from "../../select/tree.js";
import { addTo, groupBy } from "../../system/collections.js";
import { type Binary, isSingleCases, withSeed } from "../binary.js";
import { attempt } from "../cache.js";
import type { RunContext } from "../context.js";
import { overridesOf, versionOf } from "../list/binaries.js";
import { invocationOf } from "../list/invocation.js";
import { type Exit, endingText } from "../process/exit.js";
import { textLeftIn } from "../process/temporary-directory.js";
import { type JunitCase, readJunit } from "../results/junit-file.js";
import {
  type BinaryResults,
  type CaseResult,
  countCases,
  countsText,
  emptyResults,
  type Outcome,
} from "../results/results.js";
import { exitOfBinary, resultOf } from "../results/verdict.js";
import { BinaryRun } from "../run-binary.js";
import { type Build, DISABLED, singleCases } from "./build.js";
import type { Change } from "./ctest.js";
import { type Answer, type Launch, withLaunchers } from "./launches.js";
import { listTest, programOf, REASONS, startOfTest } from "./test-binary.js";

const POLL_MS = 50;
/** As ctest writes it into XML. */
const COLOR_CODE = /\[NON-XML-CHAR-0x1B]\[[\d;]*[mK]/g;
const STARTED = /^ +Start +\d+: (.*)/;
const FINISHED = /^[ \d/]* Test +#\d+: (.*?) \.*(?:\*\*\*| {3})(.*?) +([\d.]+) sec$/;

function failure(message: string, output: string, ms: number, hasRun = true): Outcome {
  const text = `ctest reports that the test failed${message && `: ${message}`}`;
  const failures: Outcome["failures"] = () => [
    { kind: "failure", type: "failure", message: text, text: `${text}\n` },
  ];
  const cause = hasRun ? undefined : `ctest did not run it: ${message}`;
  return {
    status: "failed",
    ms,
    failures,
    cause,
    isTimeout: message === "Timeout",
    output: { stdout: output, stderr: "" },
  };
}

/** ctest's JUnit file also calls a test skipped that could not start, which fails its run. */
function outcomeOf(
  { attributes: { status, time }, skipped, failure: message, ...entry }: JunitCase,
  exit: Exit,
  printed: string | undefined,
): Outcome {
  const ms = 1000 * Number(time) || 0;
  const output = entry.output.replace(COLOR_CODE, "");
  if (status === "run") return { status: "passed", ms, output: { stdout: output, stderr: "" } };
  if (
    status === "disabled" ||
    (status === "notrun" && (exit === 0 || skipped?.startsWith("SKIP_")))
  )
    return { status: "skipped", cause: skipped || "it is disabled" };
  return failure(message || skipped || printed || "", output, ms, status !== "notrun");
}

const NO_REPORT = "the process ended with the code 0 before its report";

/** The discovered cases that passed without the report that others of their binary printed, as after exit(0). */
function withoutReport(
  { tests, reasons }: Build,
  reported: ReadonlyMap<string, Outcome>,
): string[] {
  const names = [...reported.keys()].filter((name) => reasons.get(name) === "discovered");
  const shows = (name: string, pattern: RegExp): boolean =>
    pattern.test(reported.get(name)!.output?.stdout ?? "");
  const programOfTest = (name: string): unknown => tests.get(name)!.command?.[0];
  const reporting = new Set(
    names.filter((name) => shows(name, /Test module "/)).map(programOfTest),
  );
  return names.filter(
    (name) =>
      reported.get(name)!.status === "passed" &&
      reporting.has(programOfTest(name)) &&
      !shows(name, /Test module "|output was removed/),
  );
}

export class BuildRun {
  /** The results of the last launch of each test. */
  readonly #launched = new Map<string, BinaryResults>();
  /** What ctest has printed of each try of each test. */
  readonly #tries = new Map<string, Outcome[]>();
  /** Its last word on each test, which older versions leave out of their JUnit file. */
  readonly #verdicts = new Map<string, string>();
  /** ctest retries the tests that are one case, unless the user has told it how to repeat them. */
  readonly #retries: number;

  constructor(
    readonly build: Build,
    readonly seed: number,
    readonly context: RunContext,
  ) {
    this.#retries = build.source.args!.some((arg) => arg.startsWith("--repeat"))
      ? 0
      : context.settings.config.retries;
  }

  async #binaryOf(launch: Launch): Promise<Binary | undefined> {
    const { build, context } = this;
    const { name } = launch;
    const test = build.tests.get(name)!;
    const known = build.selected.get(name) ?? build.listed.get(name);
    const binary = known ?? (await listTest(launch, test, build.source, context));
    if (typeof binary === "string") return void build.reasons.set(name, binary);
    if (!known) build.listed.set(name, binary);
    const { settings } = context;
    const invocation = invocationOf(
      startOfTest(launch, test),
      overridesOf({ name }, settings),
      settings,
    );
    // A hook may have rebuilt it since it was listed.
    return withSeed(
      { ...binary, ...invocation, version: versionOf(binary.file) },
      this.seed || binary.plan.seed,
    );
  }

  readonly #answer = async (launch: Launch): Promise<Answer> => {
    const { name } = launch;
    // Its cases have had their retries.
    if (!(this.#retries > 0 && this.#launched.has(name))) {
      const binary = this.build.reasons.has(name) ? undefined : await this.#binaryOf(launch);
      if (!binary) return { program: programOf(launch, this.build.tests.get(name)!) };
      const run = new BinaryRun(binary, this.context);
      void launch.ended.then(() => run.stop("the timeout of ctest passed"));
      this.#launched.set(name, await run.run());
    }
    const results = this.#launched.get(name)!;
    return {
      code: Number(exitOfBinary(results)),
      text: `${countsText(countCases([results]))}\n`,
    };
  };

  readonly #follow = (line: string): void => {
    const { context, build } = this;
    const [, started] = STARTED.exec(line) ?? [];
    const [, name = "", verdict = "", seconds] = FINISHED.exec(line) ?? [];
    if (started !== undefined && build.reasons.has(started))
      context.singles.running.set(started, { at: context.processes.now() });
    context.singles.running.delete(name);
    this.#verdicts.set(name, verdict.trim());
    if (!build.selected.has(name) || !build.reasons.has(name)) return;
    const ms = 1000 * Number(seconds);
    const isSkipped = /^Skipped|Disabled/.test(verdict);
    const outcome: Outcome =
      verdict === "Passed"
        ? { status: "passed", ms }
        : isSkipped
          ? { status: "skipped" }
          : failure(verdict, "", ms);
    addTo(this.#tries, name, outcome);
    if (outcome.status === "failed" && this.#tries.get(name)!.length <= this.#retries) return;
    context.singles[outcome.status === "failed" ? "failed" : "fine"]++;
    void context.emit({ type: "test-finished", name, outcome });
  };

  #changes(launcherOf: (name: string) => string[]): Map<string, Change> {
    const { tests, selected, reasons } = this.build;
    const { settings } = this.context;
    const { timeout } = settings.config;
    // Our timeout is for each case, so ctest gets it only for a test that is one case.
    const ofSingle = timeout ? { properties: ["TIMEOUT", String(timeout / 1000)] } : {};
    const changeOf = (name: string): Change => {
      const reason = reasons.get(name);
      if (!reason) return { launcher: launcherOf(name) };
      const [file] = tests.get(name)!.command ?? [];
      if (!file || reason === "program") return ofSingle;
      const start = { ...settings, file, command: [file] };
      const { command } = invocationOf(start, overridesOf({ name }, settings), settings);
      return command[1] ? { ...ofSingle, launcher: command.slice(0, -1) } : ofSingle;
    };
    return new Map(
      Array.from(tests.keys(), (name) => [name, selected.has(name) ? changeOf(name) : DISABLED]),
    );
  }

  /** The results of the tests that ran as one case, and of those that are missing from a run that was stopped. */
  #singleResults(reported: ReadonlyMap<string, Outcome>): BinaryResults {
    const { build, context } = this;
    const names = [
      ...new Set([...(context.isHalted ? build.selected.keys() : []), ...reported.keys()]),
    ].filter((name) => !this.#launched.has(name));
    const binary = singleCases(names, build.source, context);
    const cases = new Map<Node, CaseResult>();
    for (const node of binary.plan.cases) {
      const last = reported.get(node.path);
      const earlier =
        this.#tries
          .get(node.path)
          ?.slice(0, -1)
          .filter(({ status }) => status === "failed") ?? [];
      if (last)
        cases.set(
          node,
          resultOf(
            [...earlier, last],
            earlier.length,
            context.settings.config.flaky_result === "fail",
          ),
        );
    }
    return { ...emptyResults(binary), cases };
  }

  /** Never turns a failure of ctest into a pass. */
  #resultsOf(junit: string, exit: Exit, output: string): BinaryResults[] {
    const { build, context } = this;
    const entries = groupBy(
      attempt(() => [...readJunit(junit)]) ?? [],
      ({ attributes }) => attributes.name ?? "",
    );
    // Without the file, as after Ctrl-C, there are still the lines that ctest has printed.
    const reported = new Map(Array.from(this.#tries, ([name, tries]) => [name, tries.at(-1)!]));
    for (const [name, same] of entries) {
      const outcomes = same.map((each) => outcomeOf(each, exit, this.#verdicts.get(name)));
      const [worst] = ["failed", "passed", "skipped"].flatMap((status) =>
        outcomes.filter((each) => each.status === status),
      );
      const isLeftOut =
        worst!.status === "skipped" && build.tests.has(name) && !build.selected.has(name);
      if (!isLeftOut) reported.set(name, worst!);
    }
    for (const name of withoutReport(build, reported))
      reported.set(name, { ...reported.get(name), status: "failed", cause: NO_REPORT });
    const hasFailed = (results: BinaryResults): boolean => exitOfBinary(results) !== 0;
    const binaries = [...build.selected.keys()].flatMap((name) => {
      const results = this.#launched.get(name);
      const isOverruled = results && reported.get(name)?.status === "failed" && !hasFailed(results);
      return isOverruled
        ? { ...results, errors: [{ message: reported.get(name)!.failures!()[0]!.message }] }
        : (results ?? []);
    });
    const singles = this.#singleResults(reported);
    const all = singles.binary.plan.cases[0] ? [...binaries, singles] : binaries;
    const isUnexplained =
      exit === 0
        ? entries.size === 0 && !singles.binary.plan.cases[0] && !binaries[0]
        : !all.some(hasFailed);
    if (isUnexplained && !context.isHalted)
      context.errors.push({
        message: `ctest: ${endingText(exit)}, and ${exit === 0 ? "reported no test" : "no test failed"}: ${clip(oneLine(output.slice(-400)), 500)}`,
      });
    void context.emit({ type: "tests-finished", results: singles });
    return all;
  }

  async run(): Promise<BinaryResults[]> {
    const { build, context } = this;
    const { origins, config, maxFailures, outputs } = context.settings;
    if (build.selected.size === 0 && build.tests.size > 0) return [];
    const junit = `${context.nextPath()}.xml`;
    const flags = [
      ...["--output-junit", junit],
      ...(origins.jobs.source === "default" || outputs.show === "live"
        ? []
        : ["-j", String(config.jobs)]),
      ...(this.#retries > 0 ? ["--repeat", `until-pass:${this.#retries + 1}`] : []),
    ];
    const timer = setInterval(() => {
      // After one failure, ctest stops by itself. The processes of our binaries end first, so that the case that has failed can finish.
      if (
        (context.errors[0] || (context.isHalted && maxFailures > 1)) &&
        context.running.size === 0
      )
        build.ctest.kill();
    }, POLL_MS);
    const stopFlags = maxFailures === 1 ? ["--stop-on-failure"] : [];
    const { exit, output } = await withLaunchers(context, this.#answer, (launcherOf) =>
      build.ctest.run([...flags, ...stopFlags], this.#changes(launcherOf), this.#follow),
    ).finally(() => clearInterval(timer));
    return this.#resultsOf(textLeftIn(junit), exit, output);
  }
}

/** Says how many of the tests that ran were not split into cases, and why. */
export function unsplitNote({ reasons }: Build, results: readonly BinaryResults[]): string[] {
  const singles = results.find(({ binary }) => isSingleCases(binary));
  const names = [...(singles?.cases ?? [])].flatMap(([{ path }, { status, cause }]) =>
    status === "skipped" || cause ? [] : path,
  );
  const counts = Array.from(
    groupBy(names, (name) => reasons.get(name) ?? "late"),
    ([reason, all]) => `${all.length} ${REASONS[reason]}`,
  );
  return names[0]
    ? [
        `${counted(names.length, "test")} ${names[1] ? "were" : "was"} not split into cases: ${counts.join(", ")}`,
      ]
    : [];
}
