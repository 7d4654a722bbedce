import { parse as dotenv } from "dotenv";
import { expand } from "dotenv-expand";
import fc from "fast-check";
import { formatDiagnostics, resolve } from "runparams";
import { describe, expect, test } from "vitest";
import { awkwardText } from "../support/arbitraries.js";
import { addFiles, folder } from "../support/folders.js";
import { command, run } from "../support/processes.js";
import { runs } from "../support/runs.js";
import { findings, resolveIn, tableOf } from "../support/tables.js";

const rows = { s: { type: "string" }, n: { type: "long" }, key: { type: "string", secret: true } };
const plain = tableOf(rows);
const expanding = tableOf(rows, { files: { expand: true, env: [".env.local", ".env"] } });
const read = (table, content, more = {}) =>
  resolve(table, {
    argv: [],
    env: { HOME: "/h", EMPTY: "" },
    cwd: folder({ ".env": content, ...more }),
  });

/** "@{" stands for the opening of a reference, which the linter takes for a slip in a string. */
const referring = (text) => text.replaceAll("@{", "$".concat("{"));

describe("expand", () => {
  test.each([
    ["MY_S=@{HOME}/x", "/h/x"],
    ['MY_S="@{HOME} @{HOME}"', "/h /h"],
    ["MY_S='@{HOME}'", "@{HOME}"],
    ["MY_S=@{A}\nA=@{B}a\nB=b", "ba"],
    ["HOME=/file\nMY_S=@{HOME}", "/h"],
    ["MY_S=@{NONE:-a b}", "a b"],
    ["MY_S=@{EMPTY:-a}@{EMPTY}", "a"],
    ["MY_S=@{EMPTY-a}@{NONE-b}@{HOME:+c}@{EMPTY:+d}@{EMPTY+e}@{NONE+f}", "bce"],
    ["MY_S=@{NONE:-@{HOME:-@{UNSET}}}}", "/h}"],
    ["A='@{HOME}'\nMY_S=@{A}", "@{HOME}"],
    ["THEIRS=@{UNSET}\nMY_S=5$", "5$"],
  ])("%j gives %j", async (content, value) => {
    expect(await read(expanding, referring(content))).toMatchObject({
      config: { s: referring(value) },
      warnings: [],
    });
  });

  test("a variable that refers to itself gets its value from the lower file", async () => {
    const local = { ".env.local": referring("MY_S=@{MY_S}:b") };
    expect((await read(expanding, "MY_S=a", local)).config.s).toBe("a:b");
  });

  test("a referenced line gets its warning", async () => {
    const { warnings } = await read(expanding, referring("D=$HOME/x\nE=@{D}\nMY_S=@{E}"));
    expect(warnings).toMatchObject([
      { code: "env-dialect", message: expect.stringContaining("in D on line 1") },
    ]);
  });

  const steps = (count, value) =>
    Array.from({ length: count }, (_, n) => `V${n + 1}=${value(`@{V${n}}`)}\n`).join("");

  test.each([
    ["unset-variable", "\nMY_S=@{NONE}", /:2: MY_S: .*NONE\} is not set/],
    ["file-syntax", "PW=abc#def\nMY_S=u:@{PW}@h", /in PW on line 1, an unquoted "#"/],
    [
      "file-syntax",
      "MY_S=-----BEGIN KEY-----\nabc\n-----END KEY-----",
      /only its first line is read/,
    ],
    ["cycle", "MY_S=@{A}\nA=@{B}\nB=@{A}", /A → B → A/],
    ["file-syntax", "MY_S=@{A:-x", /unclosed/],
    ["file-syntax", "MY_S=@{A:=x}", /invalid reference/],
    ["limit", `V0=xx\n${steps(60, (v) => v + v)}MY_S=@{V60}`, /1 MiB/],
    ["limit", `V0=x\n${steps(20_000, (v) => v)}MY_S=@{V20000}`, /200 levels/],
  ])("%s (%#)", async (code, content, message) => {
    const { diagnostics } = await read(expanding, referring(content));
    expect(diagnostics).toMatchObject([{ code, message: expect.stringMatching(message) }]);
  });

  test("no message shows a part of a secret", async () => {
    const result = await read(expanding, referring("MY_KEY=a@{hunter2}"));
    expect(result.status).toBe("error");
    expect(JSON.stringify(result)).not.toContain("hunter2");
  });
});

test.each([
  ["MY_S=@{HOME}/x", "@{HOME}/x"],
  ["MY_S=$HOME/x", "$HOME/x"],
  ["MY_S=http://$host/x", "http://$host/x"],
  ['MY_S="say \\"hi\\""', 'say \\"hi\\"'],
  ["MY_S=$(date)", "$(date)"],
  ['MY_S="a\\nb"', "a\\nb"],
  ["export MY_S=a OTHER=3", "a OTHER=3"],
  ["MY_S=encrypted:BDq", "encrypted:BDq"],
])("%s keeps its meaning, and the warning suggests an unambiguous spelling", async (line, text) => {
  const s = referring(text);
  const result = await read(plain, referring(line));
  expect(result).toMatchObject({ config: { s }, warnings: [{ code: "env-dialect" }] });
  const [advised] = /MY_S=.*/.exec(result.warnings[0].hint);
  expect(await read(plain, advised)).toMatchObject({ config: { s }, warnings: [] });
  expect(dotenv(advised).MY_S).toBe(s);
});

test.each(["export MY_S=a MY_N=3", "A=1 MY_N=3", "true && MY_N=3"])(
  "%s warns that MY_N is ignored",
  async (line) => {
    expect(formatDiagnostics(findings(await read(plain, line)))).toMatch(/:1: MY_N: ignored/);
  },
);

test("the output of --print env runs nothing in a shell, and round-trips", async () => {
  const live = [..."'\"`$\\\n #;&|<>(){}~*!", "$(touch ran)", "`touch ran`", "\\n", "HOME", "a"];
  const text = fc.oneof(awkwardText, fc.string({ unit: fc.constantFrom(...live), maxLength: 8 }));
  const values = [
    ...["it's $(touch ran)", `'touch ran' "x"`, "a\\", "encrypted:x", "~/x", "a:~"],
    ...fc.sample(text, { numRuns: runs(1500), seed: 1 }).filter((each) => /^[^\0]+$/.test(each)),
  ];
  const names = values.map((_, index) => `MY_V${index}`);
  const parameters = Object.fromEntries(values.map((_, index) => [`v${index}`, rows.s]));
  const table = { name: "my", envPrefix: "MY_", files: { expand: true }, parameters };
  const argv = values.map((value, index) => `--v${index}=${value}`);
  const { stdout } = await command(["--table", "t.json", "--print", "env", ...argv], {
    cwd: folder({ "t.json": JSON.stringify(table) }),
  });
  const cwd = folder({ ".env": stdout });

  const { config } = await resolve(table, { argv: [], env: {}, cwd });
  expect(Object.values(config)).toEqual(values);

  const isEscaped = (name) => stdout.includes(`\n${name}=$'`);
  const script = `. ./.env; printf '%s\\0' ${names.map((name) => `"$${name}"`).join(" ")}; ls`;
  for (const shell of ["sh", "bash"]) {
    const result = run(shell, ["-c", script], { cwd });
    const seen = result.stdout.split("\0");
    expect(result.code).toBe(0);
    expect(result.stderr).toBe("");
    expect(seen.pop()).toBe("");
    const isPlain = (_, index) => !isEscaped(names[index]);
    expect(seen.filter(isPlain)).toEqual(values.filter(isPlain));
  }

  const theirs = dotenv(stdout);
  expect(Object.keys(theirs)).toEqual(names);
  const suitsBoth = (value) =>
    /^[ -~\n]*$/.test(value) && !(value.includes("'") && /["`$\\]/.test(value));
  const differing = values.filter((value, index) => theirs[names[index]] !== value);
  expect(differing.filter(suitsBoth)).toEqual([]);
});

test.each(["C:\\new\\r.log", '"C:\\new\\"', "\\\\host\\c$\\x", "C:\\$Recycle.Bin", "logs\\a.txt"])(
  "the Windows path %s gets no warning",
  async (path) => expect((await read(plain, `MY_S=${path}`)).warnings).toEqual([]),
);

test("a value without a message is what sh, dotenv and dotenv-expand read", async () => {
  const word = fc.string({
    unit: fc.constantFrom(..."ab$$\"'\\{}~:/#=-`", "HOME", "$".concat("{"), "\\n"),
    minLength: 1,
    maxLength: 5,
  });
  const raws = fc.sample(
    fc.oneof(
      word,
      word.map((text) => `"${text} x"`),
    ),
    { numRuns: runs(800) },
  );
  const cwd = folder();
  const quiet = [];
  for (const raw of new Set(raws)) {
    const { config, warnings } = await resolve(plain, {
      argv: [],
      env: {},
      cwd: addFiles(cwd, { ".env": `MY_S=${raw}` }),
    });
    // The manual leaves these out: single quotes, and a backslash as in a Windows path.
    if (warnings?.length === 0 && raw[0] !== "'" && !config.s?.includes("\\"))
      quiet.push([raw, config.s ?? ""]);
  }
  expect(quiet.length).toBeGreaterThan(runs(800) / 8);
  for (const [raw, value] of quiet) {
    const parsed = dotenv(`MY_S=${raw}`);
    const shell = run("sh", ["-c", `MY_S=${raw}\nprintf %s "$MY_S"`], { cwd });
    const ofShell = shell.code === 0 ? shell.stdout : value;
    expect(parsed.MY_S, raw).toEqual(value);
    expect(expand({ parsed, processEnv: {} }).parsed.MY_S, raw).toEqual(value);
    expect(ofShell, raw).toEqual(value);
  }
});

test("a backslash that would continue the line in a shell gets a warning", async () => {
  const cwd = folder({ ".env": "MY_K=one \\\ntwo\n" });
  const { warnings } = await resolve(tableOf({ k: { type: "string" } }), {
    argv: [],
    env: {},
    cwd,
  });
  expect(warnings).toMatchObject([{ code: "env-dialect" }]);
});

test.each([
  ["A=1\nA=2", true],
  ["A=1\nA=2\nA=2", true],
  ["B=1\nB=2\nA=\u0024{B}", true],
  ["A=1\nA=1", false],
  ["A=1\nA=\u0024{A}2", false],
])("a reference to A after %j gets a warning: %s", async (before, warns) => {
  const result = await resolveIn(
    tableOf({ grep: { type: "string" } }, { files: { expand: true } }),
    { ".env": `${before}\nMY_GREP=\${A}` },
  );
  expect(result.warnings.map(({ code }) => code)).toEqual(warns ? ["repeated-key"] : []);
});
