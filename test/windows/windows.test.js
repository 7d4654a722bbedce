import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { junitIn } from "../runner/scripted.js";
import {
  COMMAND,
  inCmd,
  NODE,
  project,
  runparams,
  setUp,
  tearDown,
  WINE_ENV,
  windowsPath,
} from "./wine.js";

beforeAll(setUp);
afterAll(tearDown);

const JUNIT = "--logger=HRF:JUNIT,,r.xml";
const textOf = (cwd, name) => readFileSync(join(cwd, name), "utf8");
const saying = (code, text) => ({ code, output: expect.stringContaining(text) });

describe("runs", () => {
  test.each([
    [["exec", "--", "t"], 0, "No errors"],
    [["exec", "--", windowsPath(import.meta.filename)], 126, "not a program for this system"],
    [["run", "--isolate=batch", "-t", "passes,fails", "t.exe"], 201, "1 passed, 1 failed"],
    [["run", "--shard=1/1", "-t", "fails", ".\\t"], 201, "it fails"],
    [["run", "t", "--retries=1", "-t", "passes,overflows"], 201, "0xC00000FD (a stack overflow)"],
  ])("%j ends with %i", async (words, code, text) => {
    expect(await runparams(words)).toMatchObject(saying(code, text));
  });

  test("a pattern finds programs, with or without their extension", async () => {
    const cwd = project({ "build/a_tests.pdb": "" });
    renameSync(join(cwd, "t.exe"), join(cwd, "build/A_Tests.exe"));
    for (const pattern of ["build\\*_tests", "build/*"])
      expect(await runparams(["run", pattern], { cwd })).toMatchObject(saying(0, "2 passed"));
  });

  test("an exclusion needs no extension, and a failure gets its heading", async () => {
    const cwd = project({ "build/other.exe": "" });
    renameSync(join(cwd, "t.exe"), join(cwd, "build/t.exe"));
    const words = ["run", "**/*", "!**/OTHER", "--show_output=failures", "-t", "passes,fails"];
    expect(await runparams(words, { cwd })).toMatchObject(
      saying(201, "--- FAIL build/t.exe: fails ---"),
    );
  });

  test("a helper process that outlives the binary loses no result", async () => {
    const result = await runparams(["run", JUNIT, "-t", "passes,leaves_helper", "t.exe"]);
    expect({ result, totals: junitIn(result.cwd).totals }).toMatchObject({
      result: saying(0, "2 passed"),
      totals: { tests: 2, failures: 0, errors: 0, skipped: 0 },
    });
  });

  test("a timeout ends the children of a case too", async () => {
    const result = await runparams(["run", "t.exe", "--timeout=3s", "-t", "passes,hangs"]);
    expect(result).toMatchObject(saying(201, "1 passed, 1 failed"));
    const beats = textOf(result.cwd, "beats");
    await setTimeout(1000);
    expect(textOf(result.cwd, "beats")).toBe(beats);
  });

  test("Ctrl-C lets the program clean up", async () => {
    const cwd = project();
    // A console reaches all its processes, as a signal to the group does here.
    const child = spawn("wine", [...COMMAND, "exec", "--", "t.exe", "tidy"], {
      cwd,
      env: WINE_ENV,
      stdio: "ignore",
      detached: true,
    });
    await vi.waitFor(() => textOf(cwd, "ready"), 60_000);
    process.kill(-child.pid, "SIGINT");
    expect(await once(child, "exit")).toEqual([7, null]);
    expect(textOf(cwd, "tidied")).toBe("yes");
  });

  test("a missing DLL is named as the cause", async () => {
    const cwd = project();
    const bytes = readFileSync(join(cwd, "t.exe"), "latin1");
    writeFileSync(join(cwd, "t.exe"), bytes.replace("msvcrt.dll", "absent.dll"), "latin1");
    for (const command of ["exec", "select"]) {
      const { output } = await runparams([command, "--", "t.exe"], { cwd });
      expect(output).toMatch(/0xC0000135 \(a DLL that it needs is missing\)\n.* to PATH\./);
    }
  });

  test("a temporary directory outside the code page works", async () => {
    const cwd = project({ "日本/": "" });
    const start = `process.env.TEMP = process.env.TMP = ${JSON.stringify(windowsPath(join(cwd, "日本")))};
      process.argv = [0, 0, "run", "--logger=HRF:JUNIT,,日本.xml", "t.exe"];
      require(${JSON.stringify(COMMAND[1])});`;
    writeFileSync(join(cwd, "start.cjs"), start);
    expect(await inCmd(`${NODE} start.cjs`, cwd)).toMatchObject(saying(0, "2 passed"));
    expect(junitIn(cwd, "日本.xml").totals.tests).toBeGreaterThan(1);
  });
});

describe("batch files", () => {
  const files = {
    "bin/show": "#!/usr/bin/env bash",
    "bin/show.cmd": `@${NODE} -p "JSON.stringify(process.argv.slice(1))" -- %*\r\n`,
  };

  test("are found through PATH and PATHEXT, and get their arguments as text", async () => {
    const cwd = project(files);
    const words = [
      "a b",
      "x&echo no>pwned",
      "a|b",
      "^c",
      '"&echo no>pwned&"',
      "!x!",
      "d:\\e\\",
      "",
    ];
    const { output } = await runparams(["exec", "--", "show", ...words], {
      cwd,
      env: { WINEPATH: windowsPath(join(cwd, "bin")) },
    });
    expect(JSON.parse(output)).toEqual(words);
    expect(existsSync(join(cwd, "pwned"))).toBe(false);
  });

  test.each(["%OS%", "a\nb"])("are not given %j, which cannot be escaped", async (word) => {
    expect(
      await runparams(["exec", "--", "bin/show", word], { cwd: project(files) }),
    ).toMatchObject(saying(126, "cannot run"));
  });
});

describe("names", () => {
  test("variable names are case-insensitive", async () => {
    const options = {
      cwd: project({ "keep.log": "kept" }),
      env: { boost_test_logger: "HRF,all,keep.log" },
    };
    expect(await runparams(["select", "--", "t.exe"], options)).toMatchObject({
      code: 0,
      output: "passes\nalso\n",
    });
    expect(textOf(options.cwd, "keep.log")).toBe("kept");
    expect(await runparams(["--print=env"], options)).toMatchObject(
      saying(0, "BOOST_TEST_LOGGER=HRF,all,keep.log"),
    );
  });

  test("files are found in any case, and through a backslash", async () => {
    const parameters = { a: { type: "long" }, b: { type: "long" } };
    const table = JSON.stringify({
      name: "my",
      envPrefix: "MY_",
      files: { names: ["etc\\my.json"] },
      parameters,
    });
    const cwd = project({ "t.json": table, ".ENV": "MY_A=1", "etc/my.json": '{ "b": 2 }' });
    expect(JSON.parse((await runparams(["--table=t.json"], { cwd })).output)).toEqual({
      a: 1,
      b: 2,
    });
  });

  test.each([
    ["exec", ["--", "t.exe"]],
    ["run", ["t.exe"]],
  ])("%s does not treat NUL as a file", async (name, program) => {
    const { code, cwd } = await runparams([
      name,
      "--log_sink=NUL",
      "--report_sink=nul",
      ...program,
    ]);
    expect(code).toBe(0);
    expect(readdirSync(cwd)).toEqual(["t.exe"]);
  });

  test.each([
    [["--log_sink=R.txt", "--report_sink=r.txt"], "are one file"],
    [["--log_sink=nodir\\"], "it names a directory"],
    [["--log_sink=a?b.log"], "does not allow ?"],
    [["--log_sink=日本.log"], "code page"],
  ])("the sinks %j are rejected", async (flags, text) => {
    expect(await runparams(["exec", ...flags, "--", "t.exe"])).toMatchObject(saying(200, text));
  });

  test("a sink within the code page is written", async () => {
    const { cwd } = await runparams(["exec", "--log_sink=é.log", "--", "t.exe"]);
    expect(textOf(cwd, "é.log")).toContain("Running");
  });
});

describe("pasted into cmd.exe", () => {
  test("the line that reruns the failures works", async () => {
    const { output, cwd } = await runparams([
      "run",
      "--log_level=message",
      "-t",
      "passes,fails*",
      "t.exe",
      "--",
      "a & b",
    ]);
    const again = await inCmd(/^ {2}(runparams .*)/m.exec(output)[1], cwd);
    expect(again).toMatchObject(saying(201, "1 failed"));
  });

  test("the hint for single quotes works", async () => {
    const { output } = await inCmd("runparams '--run_test=!a,b*'");
    expect(await inCmd(`runparams --print=env ${/Try: (.*)/.exec(output)[1]}`)).toMatchObject({
      code: 0,
      output: "BOOST_TEST_RUN_FILTERS=!a,b*\n",
    });
  });
});
