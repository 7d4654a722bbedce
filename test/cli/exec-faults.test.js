import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { folder } from "../support/folders.js";
import { LISTING } from "../support/listing.js";
import { CLI, command, needsTools } from "../support/processes.js";

/** A directory of scripts that can be run. */
function scripts(files) {
  needsTools(["sh"]);
  const cwd = folder(files);
  for (const name of Object.keys(files)) chmodSync(join(cwd, name), 0o755);
  return { cwd, env: { PATH: `${cwd}:${process.env.PATH}` } };
}

const FOUR = `#!/bin/sh\ncat <<'END'\n${LISTING}END\n`;
const WRAPPER = `#!/bin/sh\nexec ./four`;

test.each([
  ["./four -l all -t b", "-t b"],
  ["./four --run=b", "--run=b"],
  ["./four -t@slow data.txt", "-t@slow"],
  ["timeout 60 ./four -p -t b", "-t b"],
  ["env -- ./four --ra", "--ra"],
  ["env BOOST_TEST_RUN_FILTERS=b ./four", "BOOST_TEST_RUN_FILTERS=b"],
  ["wrap -t ./four --random=3 -- x", "--random=3"],
])("%s sets its own filter", async (line, flag) => {
  const { code, stderr } = await command(
    ["select", "--", ...line.split(" ")],
    scripts({ four: FOUR, wrap: WRAPPER }),
  );
  expect({ code, stderr }).toEqual({
    code: 2,
    stderr: expect.stringContaining(`"${flag}" comes after --`),
  });
});

test.each([
  "wrap --ram=4 ./four",
  "wrap -t 5 ./four",
  "wrap -t ./four",
  "wrap run -t image four",
  "wrap -t host /far/four",
  "./four -- -t b",
])("in %s, no flag is mistaken for the binary's filter", async (line) => {
  const result = await command(
    ["select", "-t", "off", "--", ...line.split(" ")],
    scripts({ four: FOUR, wrap: WRAPPER }),
  );
  expect(result).toEqual({ code: 0, stdout: "off\n", stderr: "" });
});

test.each([
  ["#!/bin/sh\r\n", "must end in LF"],
  ["#!/no/such/shell\n", 'its interpreter "/no/such/shell" does not exist'],
])("a script that starts with %j gets an error that names the cause", async (script, cause) => {
  const { code, stderr } = await command(["select", "--", "./four"], scripts({ four: script }));
  expect({ code, stderr }).toEqual({ code: 127, stderr: expect.stringContaining(cause) });
});

test.each([
  ["--logger=HRF:JUNIT,,r.xml -- ctest -j4", /every binary that ctest runs will overwrite "r.xml"/],
  ["--report_sink=r.txt -- env make check", /every binary that make runs/],
  ["--log_sink=r{shard}.log -- true", /\{shard\} stays in the file's name/],
  ["--logger=JUNIT,,r{shard}.xml -- ctest", /^$/],
  ["--logger=HRF,all,stderr:JUNIT -- ctest", /^$/],
  ["--log_sink=/dev/null -- ctest", /^$/],
  ["--logger=HRF --log_sink=none/a.log -- true", /^warning: .*is ignored/],
])("exec %s says %s", async (line, message) => {
  const result = await command(
    ["exec", ...line.split(" ")],
    scripts({ ctest: "#!/bin/sh\n", make: "#!/bin/sh\n" }),
  );
  expect(result).toMatchObject({ code: 0, stderr: expect.stringMatching(message) });
});

test.each([
  ["to the group, as Ctrl-C is", -1, []],
  ["to us alone", 1, []],
  ["to a group that a wrapper has left", -1, ["setsid"]],
])("a signal sent %s reaches the program once", async (_, sign, wrapper) => {
  needsTools(["sh", ...wrapper]);
  const counter = `let count = 0; setTimeout(() => {}, 20000); console.error("ready");
    process.on("SIGINT", () => count++ || setTimeout(() => { console.log(count); process.exit(); }, 300));`;
  const args = [CLI, "exec", "--", ...wrapper, process.execPath, "-e", counter];
  const child = spawn(process.execPath, args, { cwd: folder(), detached: true });
  await once(child.stderr, "data");
  await setTimeout(200);
  process.kill(sign * child.pid, "SIGINT");
  expect(await text(child.stdout)).toBe("1\n");
});

test("a table's own jobs parameter keeps its flag", async () => {
  const table = { name: "t", envPrefix: "T_", parameters: { jobs: { type: "string" } } };
  const cwd = folder({ "t.json": JSON.stringify(table) });
  const argv = [
    "exec",
    "--table=t.json",
    "--jobs",
    "x",
    "--",
    "/bin/sh",
    "-c",
    'test "$T_JOBS" = x',
  ];
  needsTools(["sh"]);
  expect(await command(argv, { cwd })).toEqual({ code: 0, stdout: "", stderr: "" });
});

test.each(["--jobs=2", "-j2", "-j 2", "--shard=1/2", "--timeout=1s"])(
  "exec %s points to run",
  async (flag) => {
    const { code, stderr } = await command(`exec ${flag} -- true`.split(" "));
    expect(code).toBe(200);
    expect(stderr).toContain("Try: runparams run -");
  },
);
