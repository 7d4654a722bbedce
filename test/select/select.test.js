import { formatDiagnostics, parse } from "runparams";
import { boostTest } from "runparams/boost";
import { listContent, listLabels, select } from "runparams/select";
import { expect, test } from "vitest";
import { recordings } from "../support/recordings.js";
import { findings } from "../support/tables.js";

const run = (tree, ...argv) => select(tree, parse(boostTest, { argv }).config);
const paths = ({ cases }) => cases.map(({ path }) => path);
const suite = (name, ...children) => ({
  name,
  children: children.map((child) => (child.name === undefined ? { name: child } : child)),
});

test("every recorded tree gets Boost.Test's order and listings", () => {
  let checks = 0;
  for (const { tree, runs, list_content, list_labels } of recordings("select.jsonl")) {
    if (list_content) expect(listContent(tree, "HRF")).toBe(list_content);
    if (list_labels) expect(listLabels(tree)).toBe(list_labels);
    for (const { argv, status, order } of runs) {
      const result = run(tree, ...argv);
      const answer = result.status === "ok" ? paths(result) : result.diagnostics[0].code;
      expect(answer, argv.join(" ")).toEqual(
        order ?? { empty: "no-match", cycle: "cycle" }[status],
      );
    }
    checks += runs.length + Boolean(list_content) + Boolean(list_labels);
  }
  expect(checks).toBe(746);
});

const tree = suite(
  "root",
  suite("math", "add", "sub", "f<1, 2>", "g<std::pair<int, int>>", "a/b"),
  { ...suite("io", "read"), labels: ["slow"] },
  "ok",
  "caf\u00e9",
);

test.each([
  ["add", '"add" is inside "math": use math/add'],
  ["ad*", "math/add"],
  ["math/ad", "Use math/add"],
  ["maht/add", "Use math/add"],
  ["!Math/Add", "Use '!math/add'"],
  ["root/math/add", "math/add"],
  ["io/add", "Use math/add"],
  ["math/f<1, 2>", "'math/f<1_ 2>'"],
  ["f<1, 2>", "'math/f<1_ 2>'"],
  ["math/g<std::pair<int, int>>", "'math/g<std__pair<int_ int>>'"],
  ["math/a/b", "math/a_b"],
  ["cafe\u0301", "Use 'caf\u00e9'"],
  ["C_A_F_\u00c9", "Use 'caf\u00e9'"],
  ["S_U_B", "Use math/sub"],
  ["@slwo", "Use @slow"],
  ["slow", "use @slow"],
  ["@math", "not a label: use math"],
  ["zzzzzz", "must start with math, io, ok"],
])("%s matches nothing, and gets one warning with a hint", (filter, hint) => {
  expect(run(tree, `--run_test=ok:${filter}`).warnings).toMatchObject([
    { code: "unmatched-filter", hint: expect.stringContaining(hint) },
  ]);
});

test.each([
  [tree, ["--run_test=add"], "use math/add"],
  [tree, ["--run_test=!*"], "exclude every test case"],
  [{ ...tree, enabled: false }, [], "every test case is disabled"],
  [{ name: "root" }, [], "no test case"],
])("nothing to run is one error (%#)", (root, argv, text) => {
  const { diagnostics } = run(root, ...argv);
  expect(diagnostics.map(({ code }) => code)).toEqual(["no-match"]);
  expect(formatDiagnostics(diagnostics)).toContain(text);
});

const needs = (name, ...dependsOn) => ({ name, dependsOn });

test.each([
  [suite("", needs("a", "b"), needs("b", "c"), needs("c", "a")), "cycle", "a -> b -> c -> a"],
  [
    suite("", suite("s", needs("a", "t/c"), "b"), suite("t", "c", needs("d", "s/b"))),
    "cycle",
    "s/a -> t/c, t/d -> s/b",
  ],
  [suite("", suite("s", needs("a", "s"))), "cycle", "s/a -> s"],
  [
    suite("", suite("s", "open", needs("b", "open"))),
    "unknown-dependency",
    /"s\/b" depends on "open"[\s\S]*s\/open/,
  ],
  [suite("", suite("s", "a:b", "a/b")), "duplicate-name", '"a:b" and "a/b" in "s"'],
])("an invalid tree is rejected (%#)", (root, code, text) => {
  const diagnostics = findings(run(root));
  expect(diagnostics.map((each) => each.code)).toEqual([code]);
  expect(formatDiagnostics(diagnostics)).toMatch(text);
});

test("a file given as a filter gets a hint with its suites", () => {
  const inFile = (name) => ({ ...suite(name, "c"), file: "/src/io.cpp" });
  const tree = suite("r", inFile("a"), inFile("b"), suite("z", "c"));
  expect(run(tree, "-t", "io.cpp").diagnostics[0].hint).toBe(
    "That is a file, but filters match the names of suites and tests: use a,b",
  );
});

test("a case that is skipped for a dependency is reported, with the caller's own unit", () => {
  const held = { ...needs("b", "a"), own: 1 };
  const { cases, skipped } = run(suite("", { name: "a", enabled: false }, held, needs("c", "b")));
  expect(cases).toEqual([]);
  expect(skipped.map(({ reason }) => reason)).toEqual([
    "b depends on a, which is disabled",
    "c depends on b, which is skipped",
  ]);
  expect(skipped[0].unit).toBe(held);
});

test("a dependency may use the original names", () => {
  expect(paths(run(suite("", needs("x", "s/a/b", "s/c:d"), suite("s", "a/b", "c:d"))))).toEqual([
    "s/a_b",
    "s/c_d",
    "x",
  ]);
});

test("a seed from the clock is returned, and replays", () => {
  const first = run(tree, "--random");
  expect(first.seed).toBeGreaterThan(1);
  expect(paths(run(tree, `--random=${first.seed}`))).toEqual(paths(first));
});

test("a long chain and a long list of filters do not overflow the stack", () => {
  const length = 100_000;
  const chain = {
    name: "",
    children: Array.from({ length }, (_, n) =>
      needs(`c${n}`, ...(n + 1 < length ? [`c${n + 1}`] : [])),
    ),
  };
  const filters = chain.children.map(({ name }) => `${name}:x${name}`).join(":");
  const result = run(chain, `--run_test=${filters}`);
  expect(result.cases.length).toEqual(length);
  expect(result.cases[0].path).toBe("c99999");
  expect(result.warnings.length).toEqual(length);
});

test("a tree may have 200 levels and no more", () => {
  const deep = (levels) =>
    Array.from({ length: levels }).reduce((inner) => suite("s", inner), { name: "c" });
  expect(run(deep(200)).status).toBe("ok");
  expect(run(deep(201)).diagnostics).toMatchObject([{ code: "limit" }]);
});

test("DOT has the shapes, colours and fields", () => {
  const unit = {
    ...needs('b"\\', "a"),
    labels: ["x"],
    file: "t.cpp",
    line: 3,
    timeout: 5,
    expectedFailures: 2,
  };
  expect(
    listContent(suite("r", { name: "a", enabled: false }, unit), "DOT")
      .split("\n")
      .slice(3, -2),
  ).toEqual([
    '  u0 [shape=ellipse, color=green, label="r"];',
    '  u1 [shape=box, style=rounded, color=yellow, label="a"];',
    "  u0 -> u1 [color=black];",
    '  u2 [shape=box, style=rounded, color=green, label="b\\"\\\\\\nt.cpp:3\\ntimeout: 5 s\\nexpected failures: 2\\n@x"];',
    "  u0 -> u2 [color=black];",
    "  u2 -> u1 [color=red, style=dashed, constraint=false];",
  ]);
});
