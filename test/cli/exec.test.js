import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { LISTING } from "../support/listing.js";
import { CLI, cli, lines, needsTools, run } from "../support/processes.js";

const sh = (script) => ["--", "sh", "-c", script];

test("the program gets the variables that were set in any source, and no others", () => {
  const env = { BOOST_TEST_LOG_LEVEL: "bad", BOOST_TEST_SHOW_PROGRESS: "", BOOST_TEST_OWN: "1" };
  const { stdout } = cli(["exec", "--log_l=all", ...sh("env | grep ^BOOST | sort")], {
    env,
    cwd: folder({ ".boost-testrc": "random: 7", ".env": "BOOST_TEST_FOREIGN=1" }),
  });
  expect(lines(stdout)).toEqual([
    "BOOST_TEST_LOG_LEVEL=all",
    "BOOST_TEST_OWN=1",
    "BOOST_TEST_RANDOM=7",
    "BOOST_TEST_SHOW_PROGRESS=yes",
  ]);
});

test("arguments do not go through a shell, and the program inherits the streams", () => {
  expect(cli(["exec", "--", "printf", "%s", "$HOME; *"]).stdout).toBe("$HOME; *");
  expect(cli(["exec", ...sh("cat >&2")], { input: "in" }).stderr).toBe("in");
});

test.each([
  ["exit 7", 7],
  // Dying of these would put our own core in the place of the program's.
  ["ulimit -c 0; kill -ABRT $$", 134],
  ["ulimit -c 0; kill -SEGV $$", 139],
  ...["TERM", "KILL", "PIPE", "USR1"].map((name) => [
    `ulimit -c 0; kill -${name} $$`,
    `SIG${name}`,
  ]),
])("%s ends runparams in the same way", (script, code) => {
  expect(cli(["exec", ...sh(script)])).toEqual({ code, stdout: "", stderr: "" });
});

test("a signal is forwarded", async () => {
  needsTools(["sh"]);
  const child = spawn(
    process.execPath,
    [CLI, "exec", ...sh("trap 'exit 9' TERM; echo ready; while :; do sleep 0.1; done")],
    { cwd: folder() },
  );
  await once(child.stdout, "data");
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([9, null]);
});

test.each([
  ["./missing", 127, "no such program"],
  ["./plain", 126, "not an executable"],
])("%s gives %i", (program, code, text) => {
  expect(cli(["exec", "--", program], { cwd: folder({ plain: "" }) })).toMatchObject({
    code,
    stderr: expect.stringContaining(text),
  });
});

test.each([
  ["--log=all", "ambiguous"],
  ["--log_sink=none/a.log", "does not exist"],
  ["--logger=HRF:JUNIT,,none/r.xml", "does not exist"],
  ["--report_sink=dir", "names a directory"],
  ["--report_sink=file/r", "is a file"],
])("%s is rejected before anything runs", (flag, text) => {
  expect(
    cli(["exec", flag, "--", "echo", "ran"], { cwd: folder({ "dir/": "", file: "" }) }),
  ).toEqual({ code: 200, stdout: "", stderr: expect.stringContaining(text) });
});

test("checking a sink leaves no file behind", () => {
  const cwd = folder();
  expect(cli(["exec", "--log_sink=a.log", "--", "true"], { cwd }).code).toBe(0);
  expect(readdirSync(cwd)).toEqual([]);
});

test("a value over the system's limit is rejected", () => {
  const cwd = folder({ ".boost-testrc.json": JSON.stringify({ run_test: "a".repeat(200_000) }) });
  expect(cli(["exec", "--", "true"], { cwd })).toMatchObject({
    code: 200,
    stderr: expect.stringContaining("system's limit"),
  });
});

test("the binary is listed without the table's variables", () => {
  const cwd = folder({ listing: LISTING });
  const result = cli(
    ["select", "-t", "off", ...sh('test -z "$BOOST_TEST_REPORT_SINK" && cat listing >&2')],
    { cwd, env: { BOOST_TEST_REPORT_SINK: "x" } },
  );
  expect(result).toEqual({ code: 0, stdout: "off\n", stderr: "" });
});

test.each([
  ["echo hello; exit 3", "the code 3 and said: hello"],
  ["yes", "limit of 256 MiB"],
])("%s is not a Boost.Test binary", (script, text) => {
  expect(cli(["select", ...sh(script)])).toEqual({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(text),
  });
});

test("a closed pipe ends quietly", () => {
  const tree = {
    name: "",
    children: Array.from({ length: 50_000 }, (_, n) => ({ name: `case_${n}` })),
  };
  const cwd = folder({ "t.json": JSON.stringify(tree) });
  expect(run("sh", ["-c", `node '${CLI}' select --tree t.json | head -n 1`], { cwd })).toEqual({
    code: 0,
    stdout: "case_0\n",
    stderr: "",
  });
});
