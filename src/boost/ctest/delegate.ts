// The tests that ctest itself runs. To the engine they are the cases of one binary, named "ctest".

import { join } from "node:path";
import { type Diagnostic, error } from "../../config/diagnostics/diagnostic.js";
import { exitWith } from "../../config/diagnostics/exit-error.js";
import type { CMakeBuild } from "../../run/find-binaries.js";
import type {
  BatchRequest,
  Ending,
  PreparedBatch,
  ProcessResult,
  Stop,
  TestBinary,
} from "../../run/framework.js";
import { type Exit, endingText } from "../../run/process/exit.js";
import type { Verdict } from "../../run/results.js";
import { textLeftIn } from "../../run/temporary-directory.js";
import { checkedTree } from "../../select/plan.js";
import type { Node, Tree } from "../../select/tree.js";
import { groupBy } from "../../system/collections.js";
import type { Target } from "../binary.js";
import { attributesOf } from "../durations.js";
import { SETUP_ERROR } from "../exit-codes.js";
import { unescapeXml } from "../output/units.js";
import type { CTestTest } from "./build.js";

/** CMake's regular expressions have a limited size, and so has a command line on Windows. */
const MAX_PATTERN_LENGTH = 20_000;
const TESTCASE = /<testcase\b([^>]*)>(.*?)<\/testcase>/gs;
/** Our own `-R` replaces these, each with its value. */
const SELECTORS = /^(-R|-I|--tests-regex|--tests-information)/;

export function dependsOf({ properties }: CTestTest): string[] {
  return (properties.DEPENDS as string[] | undefined) ?? [];
}

/**
 * A case for each name, because ctest cannot tell tests of one name apart. Those that we run
 * ourselves are disabled. ctest lists what fixtures require under DEPENDS too.
 */
export function treeOf(tests: readonly CTestTest[], isDelegated: (name: string) => boolean): Tree {
  const byName = groupBy(tests, ({ name }) => name);
  const names = [...byName.keys()];
  // A test's name may contain any character, so filters get a plain one.
  const ids = new Map(names.map((name, at) => [name, `ctest-${at}`]));
  const children = Array.from(byName, ([name, same]) => {
    const dependsOn = same
      .flatMap(dependsOf)
      .flatMap((each) => (each !== name && ids.get(each)) || []);
    return { name: ids.get(name)!, enabled: isDelegated(name), ...(dependsOn[0] && { dependsOn }) };
  });
  const tree = checkedTree({ name: "ctest", children });
  if ("status" in tree)
    exitWith(SETUP_ERROR, [
      error(
        "no-tree",
        "ctest: the tests depend on each other in a cycle",
        "Run ctest to see which.",
      ),
    ]);
  for (const [at, name] of names.entries())
    Object.assign(tree[at + 1]!, { path: name, unit: { name } });
  return tree;
}

interface Entry {
  verdict: Verdict;
  output: string;
}

/** ctest's JUnit file also calls a test skipped that could not start, which fails its run. */
function entryOf(
  { status, time }: Record<string, string | undefined>,
  content: string,
  exit: Exit,
): Entry {
  const output = unescapeXml(/<system-out>([^<]*)/.exec(content)?.[1] ?? "");
  const { message = "" } = attributesOf(/<(?:skipped|failure)\b[^>]*/.exec(content)?.[0] ?? "");
  const ms = 1000 * Number(time) || 0;
  if (status === "run") return { verdict: { status: "passed", ms }, output };
  if (status === "disabled" || (status === "notrun" && (exit === 0 || message.startsWith("SKIP_"))))
    return { verdict: { status: "skipped", cause: message || "it is disabled" }, output };
  const text = `ctest reports that the test failed${message && `: ${message}`}`;
  const failures: Verdict["failures"] = () => [
    { kind: "failure", type: "failure", message: text, text: `${text}\n${output}` },
  ];
  const cause = status === "notrun" ? `ctest did not run it: ${message}` : undefined;
  return {
    verdict: { status: "failed", ms, failures, cause, isTimeout: message === "Timeout" },
    output,
  };
}

function resultOf(
  cases: readonly Node[],
  { junit, printed }: Record<"junit" | "printed", string>,
  exit: Exit,
  stop: Stop | undefined,
): ProcessResult {
  const byName = groupBy(
    Array.from(junit.matchAll(TESTCASE), ([, text = "", content = ""]) => ({
      attributes: attributesOf(text),
      content,
    })),
    ({ attributes }) => attributes.name,
  );
  const entries = new Map<Node, Entry>();
  for (const node of cases) {
    const same = (byName.get(node.path) ?? []).map(({ attributes, content }) =>
      entryOf(attributes, content, exit),
    );
    const [worst] = ["failed", "passed", "skipped"].flatMap((status) =>
      same.filter(({ verdict }) => verdict.status === status),
    );
    if (worst) entries.set(node, worst);
  }
  const failed = [...entries].filter(([, { verdict }]) => verdict.status === "failed");
  const isUnexplained = !stop && exit !== 0 && failed.length === 0;
  const ending: Ending = stop
    ? { type: "cancelled", isBlamed: false }
    : { type: isUnexplained ? "failed-at-exit" : "normal" };
  const passed = (node: Node, hasFailed: boolean): string =>
    hasFailed ? "" : (entries.get(node)?.output ?? "");
  return {
    ending,
    description: endingText(exit),
    visibility: "results",
    verdicts: new Map(Array.from(entries, ([node, { verdict }]) => [node, verdict])),
    errors: isUnexplained
      ? [{ message: `${endingText(exit)}, although none of the selected tests failed` }]
      : [],
    whyUnreported: "",
    failures: () => [],
    times: new Map(),
    properties: new Map(),
    log: () => [],
    failureSections: () =>
      isUnexplained
        ? [{ node: undefined, text: printed }]
        : failed.map(([node, { output }]) => ({ node, text: output })),
    outputOf: () => "",
    messagesOf: passed,
  };
}

function withoutSelectors(args: readonly string[]): string[] {
  const takesNext = (arg = ""): boolean => SELECTORS.exec(arg)?.[0] === arg;
  return args.filter((arg, at) => !SELECTORS.test(arg) && !takesNext(args[at - 1]));
}

/** `flags` pass our settings on. Those of `ctest_args` come later, and win. */
export function delegate(
  target: Target,
  { directory, args }: CMakeBuild,
  flags: readonly string[],
): TestBinary {
  const { name, binary, plan, optionsOf } = target;
  const start = [
    "ctest",
    "--test-dir",
    directory,
    "--output-on-failure",
    ...flags,
    ...withoutSelectors(args),
  ];

  function prepare(batch: BatchRequest): PreparedBatch | Diagnostic {
    const cases = batch.cases === "all" ? plan.cases : batch.cases;
    const pattern = cases.map(({ path }) => path.replace(/[\\^$.|?*+()[\]]/g, "\\$&")).join("|");
    if (pattern.length > MAX_PATTERN_LENGTH)
      return error(
        "limit",
        "too many tests are linked by DEPENDS or fixtures to name them to ctest",
        "Select fewer with ctest_args.",
      );
    const file = join(batch.directory, "junit.xml");
    const logFile = join(batch.directory, "log");
    return {
      command: [...start, "-R", `^(${pattern})$`, "--output-junit", file],
      env: binary.env,
      cwd: binary.cwd,
      logFile,
      parser: {
        write: () => [],
        takeLog: () => [],
        freeze() {},
        finish: (exit, stop) =>
          resultOf(cases, { junit: textLeftIn(file), printed: textLeftIn(logFile) }, exit, stop),
      },
    };
  }

  return {
    name,
    invocation: binary,
    plan,
    optionsOf,
    needsWholeRun: false,
    runsCasesApart: true,
    prepare,
  };
}
