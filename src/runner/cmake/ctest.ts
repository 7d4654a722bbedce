// Starts ctest on a build, with a script that changes how it adds the tests.

import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { clip, oneLine, quoted } from "../../config/diagnostics/text.js";
import { isFile } from "../../config/sources/files/directories.js";
import { load } from "../../system/load.js";
import { withSlashes } from "../../system/platform.js";
import { findExecutable } from "../../system/programs.js";
import { attempt } from "../cache.js";
import type { RunContext } from "../context.js";
import type { Source } from "../list/find.js";
import { type Exit, setupError } from "../process/exit.js";
import { textLeftIn } from "../process/temporary-directory.js";
import { argumentList } from "./tests.js";

export interface CTestTest {
  name: string;
  /** Missing if its program was not built. */
  command: string[] | undefined;
  properties: Record<string, unknown>;
}

interface JsonTest {
  name: string;
  command?: string[];
  properties?: { name: string; value: unknown }[];
}

/** What our script does to one test. */
export interface Change {
  /** The words that go before its command. */
  launcher?: readonly string[];
  /** Names and values in turn. The test's own properties win. */
  properties?: readonly string[];
}

/** We cannot read the results together with these. */
const UNSUPPORTED = /^(-N|-Q|--quiet|--show-only|--output-junit|--test-dir)(=|$)/;

/** How much of the end of its output is kept, to explain a failure that no test accounts for. */
const MAX_KEPT = 8192;

const LAST_FAILED = "Testing/Temporary/LastTestsFailed.log";

const GUARD = `if(DEFINED ENV{RUNPARAMS_CTEST})
  include("$ENV{RUNPARAMS_CTEST}")
endif()
`;

/** Naming each argument keeps the empty ones, and those with semicolons. */
const ADD_TEST = `function(add_test)
  get_property(launcher GLOBAL PROPERTY "runparams launcher \${ARGV0}")
  get_property(properties GLOBAL PROPERTY "runparams properties \${ARGV0}")
  math(EXPR last "\${ARGC} - 1")
  foreach(at RANGE 1 \${last})
    string(APPEND launcher " \\"\\\${ARGV\${at}}\\"")
  endforeach()
  cmake_language(EVAL CODE "_add_test(\\"\\\${ARGV0}\\" \${launcher})")
  if(properties)
    cmake_language(EVAL CODE "set_tests_properties(\\"\\\${ARGV0}\\" PROPERTIES \${properties})")
  endif()
endfunction()
`;

function fail(message: string, hint: string): never {
  setupError("no-tree", `ctest: ${message}`, hint);
}

function checkBuild({ file, args = [] }: Source): void {
  if (!["CTestTestfile.cmake", "DartTestfile.txt"].some((name) => isFile(join(file, name)))) {
    if (isFile(join(file, "CMakeCache.txt")))
      fail(
        `the build ${quoted(file)} has no tests`,
        "Call enable_testing() in the top CMakeLists.txt.",
      );
    fail(
      `${quoted(file)} is not a CMake build directory`,
      "Name the directory that you gave to cmake -B.",
    );
  }
  const unsupported = args.find((arg) => UNSUPPORTED.test(arg));
  if (unsupported)
    fail(
      `ctest_args cannot contain ${quoted(unsupported)}`,
      "Remove it. See --list, --junit and --ctest.",
    );
}

function addGuard(directory: string): void {
  const file = join(directory, "CTestTestfile.cmake");
  const bytes = readFileSync(file);
  if (!bytes.includes(GUARD))
    load("write-file-atomic").sync(file, Buffer.concat([Buffer.from(GUARD), bytes]));
}

export class CTest {
  /** Whether ctest reads our script. Without it, ctest runs alone. */
  hasGuard = false;
  /** Ends the ctest that was started last. */
  kill = (): void => {};
  /** A directory with the tests of the build, but without the hooks of its CTestCustom.cmake. */
  readonly #mirror: string;
  #mirrorArgs: readonly string[];

  constructor(
    readonly source: Source,
    readonly context: RunContext,
  ) {
    this.#mirror = context.nextPath();
    this.#mirrorArgs = source.args!;
  }

  /** `onLine` gets each line of its stdout. With it, `output` is the end of its errors. */
  async #start(
    args: readonly string[],
    script: string,
    onLine?: (line: string) => void,
  ): Promise<{ exit: Exit; output: string }> {
    const { settings, processes } = this.context;
    const file = `${this.context.nextPath()}.cmake`;
    writeFileSync(file, `unset(ENV{RUNPARAMS_CTEST})\n${script}`);
    const env = { ...settings.ctestEnv, ...(script && { RUNPARAMS_CTEST: withSlashes(file) }) };
    let [stdout, stderr] = ["", ""];
    const exit = await processes.launch(
      ["ctest", ...args],
      { env, cwd: settings.cwd, stdio: ["ignore", "pipe", "pipe"] },
      (child) => {
        this.kill = () => processes.kill(child);
        child.stderr?.setEncoding("utf8").on("data", (text) => {
          stderr = (stderr + text).slice(-MAX_KEPT);
        });
        if (onLine && child.stdout) createInterface({ input: child.stdout }).on("line", onLine);
        child.stdout?.setEncoding("utf8").on("data", (text) => {
          stdout = onLine ? (stdout + text).slice(-MAX_KEPT) : stdout + text;
        });
      },
    );
    return { exit, output: onLine ? stderr || stdout : stdout + stderr };
  }

  async #version(): Promise<number> {
    if (!findExecutable("ctest", this.context.settings))
      fail("the program ctest is not on the PATH", "Install CMake 3.21 or later.");
    const [text = "unknown", major, minor] =
      /(\d+)\.(\d+)\S*/.exec((await this.#start(["--version"], "")).output) ?? [];
    const version = 100 * Number(major) + Number(minor);
    // The first that writes JUnit.
    return version >= 321
      ? version
      : fail(`version ${text} is too old`, "Install CMake 3.21 or later.");
  }

  /** The tests that the user's arguments select. No test and no hook runs. */
  async tests(): Promise<CTestTest[]> {
    const { file: directory, args = [] } = this.source;
    checkBuild(this.source);
    const version = await this.#version();
    attempt(() => addGuard(directory));
    const custom = ["CTestCustom.cmake", "CTestCustom.ctest"]
      .map((name) => join(directory, name))
      .find(isFile);
    mkdirSync(this.#mirror);
    writeFileSync(
      join(this.#mirror, "CTestTestfile.cmake"),
      `subdirs(${argumentList([withSlashes(directory)])})\n`,
    );
    // For its flag --rerun-failed.
    attempt(() => cpSync(join(directory, LAST_FAILED), join(this.#mirror, LAST_FAILED)));
    if (custom) {
      const text = `include(${argumentList([withSlashes(custom)])})\nunset(CTEST_CUSTOM_PRE_TEST)\nunset(CTEST_CUSTOM_POST_TEST)\n`;
      writeFileSync(join(this.#mirror, "CTestCustom.cmake"), text);
      // Before CMake 3.30, a preset's directory wins over ours.
      if (version < 330)
        this.#mirrorArgs = args.filter(
          (arg, at) => !arg.startsWith("--preset") && args[at - 1] !== "--preset",
        );
    }
    const proof = withSlashes(join(this.#mirror, "guard"));
    const { exit, output } = await this.#start(
      [...this.#mirrorArgs, "--test-dir", this.#mirror, "--show-only=json-v1"],
      `file(WRITE ${argumentList([proof, ""])})\n`,
    );
    this.hasGuard = existsSync(proof);
    // A script that discovers tests may print lines of its own first.
    const json = exit === 0 && /^\{\s*"backtraceGraph".*^\}/ms.exec(output)?.[0];
    if (!json)
      fail(`it listed no tests: ${clip(oneLine(output), 500)}`, "Check the build and ctest_args.");
    const tests = (JSON.parse(json).tests as JsonTest[]).map(
      ({ name, command, properties = [] }) => ({
        name,
        command,
        properties: Object.fromEntries(properties.map(({ name, value }) => [name, value])),
      }),
    );
    const cache = tests.some(({ command }) => command)
      ? ""
      : textLeftIn(join(directory, "CMakeCache.txt"));
    const [, type] = /^CMAKE_CONFIGURATION_TYPES:\w+=([^;\s]+)/m.exec(cache) ?? [];
    if (type && !args.some((arg) => /^(-C|--build-config|--preset)/.test(arg)))
      fail(
        `the build ${quoted(directory)} has several configurations`,
        `Choose one, as in --ctest_args "-C ${type}".`,
      );
    // A hook may still build some.
    if (tests.length === 0 && !custom)
      fail(
        `the build ${quoted(directory)} has no tests${args[0] ? " that ctest_args selects" : ""}`,
        args[0] ? "Check ctest_args." : "Add some with add_test().",
      );
    return tests;
  }

  #script(changes: ReadonlyMap<string, Change>): string {
    const lines = [...changes].flatMap(([name, change]) =>
      Object.entries(change).map(
        ([key, words]) =>
          `set_property(GLOBAL PROPERTY ${argumentList([`runparams ${key} ${name}`, argumentList(words)])})\n`,
      ),
    );
    return this.hasGuard && lines[0] ? ADD_TEST + lines.join("") : "";
  }

  /** Starts the tests that `changes` leaves enabled, without the hooks. */
  async runInMirror(changes: ReadonlyMap<string, Change>): Promise<void> {
    const args = [
      ...this.#mirrorArgs,
      "--test-dir",
      this.#mirror,
      "-j",
      String(this.context.settings.config.jobs),
    ];
    if (this.hasGuard) await this.#start(args, this.#script(changes), () => {});
  }

  /** `flags` pass our settings on. The user's arguments come later, and win. */
  run(
    flags: readonly string[],
    changes: ReadonlyMap<string, Change>,
    onLine: (line: string) => void,
  ): Promise<{ exit: Exit; output: string }> {
    return this.#start(
      [...flags, ...this.source.args!, "--test-dir", this.source.file],
      this.#script(changes),
      onLine,
    );
  }
}
