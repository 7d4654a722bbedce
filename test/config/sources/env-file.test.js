import { parse as dotenv } from "dotenv";
import { expand } from "dotenv-expand";
import fc from "fast-check";
import { formatDiagnostics, resolve } from "runparams";
import { describe, expect, test } from "vitest";
import { awkwardText } from "../../support/arbitraries.js";
import { addFiles, folder } from "../../support/folders.js";
import { command, run } from "../../support/processes.js";
import { runs } from "../../support/runs.js";
import { resolveIn, tableOf } from "../../support/tables.js";

const rows = { s: { type: "string" }, n: { type: "long" }, key: { type: "string", secret: true } };
const plain = tableOf({ ...rows, dir: { type: "path" }, log: { type: "string", file: true } });
const expanding = tableOf(rows, { files: { env: [".env.local", ".env"] } });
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
    ["THEIRS=@{UNSET} $(x) $HOME\nMY_S=5$", "5$"],
    ["MY_S=$2b$10$abc", "$2b$10$abc"],
    ['MY_S="\\$HOME \\@{HOME} \\$(x)"', "$HOME @{HOME} $(x)"],
    ["MY_S=a\nMY_S=b", "b"],
    ["MY_S=a#broken\nMY_S=b", "b"],
    ["MY_S=a\nMY_S=@{MY_S}b\nMY_S=@{MY_S}c", "abc"],
    ["A=1\nMY_S=@{A}\nA=2", "1"],
    ["A=1\nB=@{A}\nA=2\nMY_S=@{A}@{B}", "21"],
    ["MY_S=@{A:-above}\nA=below", "above"],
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
    ["env-dialect", "D=$HOME/x\nE=@{D}\nMY_S=@{E}", /:3: MY_S: in D on line 1/],
    ["env-dialect", "A=1\nMY_S=x$A", /:2: MY_S: \$A names a variable/],
    ["env-dialect", 'MY_S="at $(date)"', /:1: MY_S: a command/],
    ["env-dialect", 'MY_S="encrypted:BDq"', /:1: MY_S: .*encrypted/],
    ["env-dialect", `MY_S='encrypted:${"B".repeat(130)}'`, /:1: MY_S: .*encrypted/],
    ["env-dialect", 'MY_S="say \\"hi\\""', /:1: MY_S: .*\\"/],
    ["file-syntax", "MY_S=one \\\ntwo", /only its first line is read/],
    ["file-syntax", 'MY_S={\n"a": 1 }', /only its first line is read/],
    ["file-syntax", "export MY_S=a MY_N=3", /:1: MY_N: ignored/],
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

test("with expand: false, a dollar is text", async () => {
  const s = referring("@{HOME} $HOME \\$ $(date)");
  const table = tableOf(rows, { files: { expand: false } });
  expect(await read(table, `MY_S=${s}`)).toMatchObject({ config: { s }, warnings: [] });
});

test.each(["$(date)", "encrypted:BDq"])(
  "%s is no mistake if the environment has the value",
  async (text) => {
    const result = await resolveIn(plain, { env: { MY_S: "real" }, ".env": `MY_S=${text}` });
    expect(result).toMatchObject({ config: { s: "real" }, warnings: [] });
  },
);

test.each([
  [
    'MY_S="-----BEGIN KEY-----\\nabc\\r\\n-----END KEY-----"',
    { s: "-----BEGIN KEY-----\nabc\r\n-----END KEY-----" },
  ],
  ['MY_S="Note:\\nOne.\\nTwo"', { s: "Note:\nOne.\nTwo" }],
  ["MY_S=a\\nb", { s: "a\\nb" }],
  ["MY_S='a\\nb'", { s: "a\\nb" }],
  ['MY_S="--out C:\\new\\$x"', { s: "--out C:\\new\\$x" }],
  ['MY_S="\\\\host\\new"', { s: "\\\\host\\new" }],
  ['MY_S="..\\run"', { s: "..\\run" }],
  ['MY_LOG="logs\\new"', { log: "logs\\new" }],
  ['MY_DIR="out\\new"', { dir: expect.stringMatching(/out\\new$/) }],
  ['A="logs\\new"\nMY_LOG=@{A}\\@{HOME}\nMY_S=@{A}', { log: "logs\\new\\/h", s: "logs\new" }],
])("the backslashes of %s give %j", async (content, config) => {
  expect(await read(plain, referring(content))).toMatchObject({ config, warnings: [] });
});

test.each(["A=1 MY_N=3", "true && MY_N=3"])("%s warns that MY_N is ignored", async (line) => {
  expect(formatDiagnostics((await read(plain, line)).warnings)).toMatch(/:1: MY_N: ignored/);
});

test("the output of --print env runs nothing in a shell, and round-trips", async () => {
  const live = [..."'\"`$\\\n #;&|<>(){}~*!", "$(touch ran)", "`touch ran`", "\\n", "HOME", "a"];
  const text = fc.oneof(awkwardText, fc.string({ unit: fc.constantFrom(...live), maxLength: 8 }));
  const values = [
    ...["it's $(touch ran)", `'touch ran' "x"`, "a\\", "encrypted:x", "~/x", "a:~"],
    ...fc.sample(text, { numRuns: runs(1500), seed: 1 }).filter((each) => /^[^\0]+$/.test(each)),
  ];
  const names = values.map((_, index) => `MY_V${index}`);
  const parameters = Object.fromEntries(values.map((_, index) => [`v${index}`, rows.s]));
  const table = { name: "my", envPrefix: "MY_", parameters };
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

test("a value is what dotenv and dotenv-expand read, or an error", async () => {
  const units = [..."ab\"'{}~/#=-` ", "\\$", "\\n", referring("@{A}"), referring("@{NONE:-b}")];
  const word = fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 5 });
  const quoted = word.map((text) => `"${text} x"`);
  const cwd = folder();
  let compared = 0;
  for (const raw of new Set(fc.sample(fc.oneof(word, quoted), { numRuns: runs(800) }))) {
    const content = `A=one\nMY_S=${raw}`;
    const result = await resolve(plain, {
      argv: [],
      env: {},
      cwd: addFiles(cwd, { ".env": content }),
    });
    // dotenv-expand also expands in single quotes.
    if (result.status === "error" || raw.trim()[0] === "'") continue;
    const { parsed } = expand({ parsed: dotenv(content), processEnv: {} });
    expect(result.config.s ?? "", raw).toBe(parsed.MY_S);
    compared++;
  }
  expect(compared).toBeGreaterThan(runs(800) / 3);
});

test("assignments and references give what a shell gives", async () => {
  const name = fc.constantFrom("A", "B", "MY_S");
  const part = fc.oneof(
    fc.constantFrom("x", "y"),
    name.map((each) => `\${${each}:-z}`),
  );
  const line = fc
    .tuple(name, part, part)
    .map(([variable, ...parts]) => `${variable}=${parts.join("")}`);
  for (const lines of fc.sample(fc.array(line, { maxLength: 6 }), { numRuns: runs(200) })) {
    const content = lines.join("\n");
    const shell = run("sh", ["-c", `${content}\nprintf %s "$MY_S"`]);
    expect((await read(plain, content)).config.s ?? "", content).toBe(shell.stdout);
  }
});
