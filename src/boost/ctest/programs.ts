// The tests of a CMake build as programs of a run: one for each test that we run ourselves, and one
// named "ctest" for all the others.

import { join } from "node:path";
import type { BinaryFile, CMakeBuild } from "../../run/find-binaries.js";
import { DEFAULT_CASE_OPTIONS } from "../../run/options.js";
import { groupBy } from "../../system/collections.js";
import type { SpawnContext } from "../../system/programs.js";
import type { ListedProgram } from "../programs.js";
import { isBoostBinary } from "../recognize.js";
import type { RunConfig } from "../run-table.js";
import { type CTestTest, defaultTimeout, readTests } from "./build.js";
import { delegate, dependsOf, treeOf } from "./delegate.js";
import { asDirectTest, type DirectTest } from "./direct-tests.js";

interface Contents {
  tests: CTestTest[];
  /** By the `file` of their location. The costliest come first. */
  direct: Map<string, { location: BinaryFile; test: DirectTest }>;
}

/** Without a name, the location of the tests that ctest runs. Other arguments select other tests. */
function locationOf(build: CMakeBuild, name?: string): BinaryFile {
  const file = `${join(build.directory, "ctest")} ${JSON.stringify([build.args, name])}`;
  return { file, name: name ?? "ctest", wasGivenAbsolute: true, build };
}

export function isDelegate({ file, build }: BinaryFile): boolean {
  return build !== undefined && file === locationOf(build).file;
}

function readContents(build: CMakeBuild, context: SpawnContext): Contents {
  const tests = readTests(build, context);
  const seconds = defaultTimeout(build);
  const needed = new Set(tests.flatMap(dependsOf));
  const isBoost = new Map<string, boolean>();
  const recognize = (program: string): boolean =>
    isBoost.get(program) ?? isBoost.set(program, isBoostBinary(program, context)).get(program)!;
  const costOf = ({ properties }: CTestTest): number => Number(properties.COST ?? 0);
  const direct: Contents["direct"] = new Map();
  for (const [name, [first, twin]] of groupBy(
    tests.toSorted((a, b) => costOf(b) - costOf(a)),
    ({ name }) => name,
  )) {
    const test = twin || needed.has(name) ? undefined : asDirectTest(first!, seconds, recognize);
    const location = locationOf(build, name);
    if (test) direct.set(location.file, { location, test });
  }
  return { tests, direct };
}

/** Asks ctest about each build once. */
export class Builds {
  readonly #read = new Map<string, Contents>();

  constructor(readonly context: SpawnContext) {}

  #contents(build: CMakeBuild): Contents {
    const { file } = locationOf(build);
    if (!this.#read.has(file)) this.#read.set(file, readContents(build, this.context));
    return this.#read.get(file)!;
  }

  locations(build: CMakeBuild): BinaryFile[] {
    return [
      ...Array.from(this.#contents(build).direct.values(), ({ location }) => location),
      locationOf(build),
    ];
  }

  directTest({ build, file }: BinaryFile): DirectTest | undefined {
    return build && this.#contents(build).direct.get(file)?.test;
  }

  /** `unlisted` are the tests that we were to run, but whose cases we could not list. */
  delegateFor(
    location: BinaryFile,
    unlisted: ReadonlySet<string>,
    config: RunConfig,
    jobs: number,
  ): ListedProgram {
    const build = location.build!;
    const { tests, direct } = this.#contents(build);
    const tree = treeOf(tests, (name) => {
      const { file } = locationOf(build, name);
      return !direct.has(file) || unlisted.has(file);
    });
    const { timeout, retries, fail_fast, max_fail } = config;
    const flags = [
      ...["-j", String(jobs)],
      ...(timeout ? ["--timeout", String(Math.ceil(timeout / 1000))] : []),
      ...((fail_fast || max_fail === 1) && retries === 0 ? ["--stop-on-failure"] : []),
    ];
    const invocation = {
      command: ["ctest", location.file],
      env: this.context.env,
      cwd: this.context.cwd,
    };
    return {
      location,
      invocation,
      overrides: [],
      binary: { ...invocation, root: { name: "ctest" }, takesFlags: true, isGarbled: false },
      tree,
      defaults: { ...DEFAULT_CASE_OPTIONS, retries, isSerial: true },
      delegate: (target) => delegate(target, build, flags),
    };
  }
}
