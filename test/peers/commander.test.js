// Random right command lines, read by commander and by us.

import { Command } from "commander";
import fc from "fast-check";
import { parse } from "runparams";
import { toArgv } from "runparams/generate";
import { expect, test } from "vitest";
import { tableOf } from "../support/tables.js";

const table = tableOf(
  { verbose: { type: "count", short: "v" }, color: { type: "boolean", default: true } },
  {
    defaultCommand: "run",
    commands: {
      run: {
        parameters: {
          files: { type: "string", positional: true, repeatable: true },
          projects: { type: "string", short: "p", variadic: true },
          outDir: { type: "string", short: "o" },
          bail: { type: "boolean", short: "b" },
        },
      },
      copy: {
        aliases: ["cp"],
        parameters: {
          from: { type: "string", positional: true, required: true },
          to: { type: "string", positional: true },
          tag: { type: "string", repeatable: true },
        },
      },
      cache: { commands: { clear: { parameters: { all: { type: "boolean", short: "a" } } } } },
    },
  },
);

function commander(argv) {
  let answer;
  const program = new Command().exitOverride();
  const answering = (command, words) =>
    function () {
      answer = { command, config: { ...this.optsWithGlobals(), ...words(this.processedArgs) } };
    };
  program.option("-v, --verbose", "", (_, count) => count + 1, 0).option("--no-color");
  program
    .command("run [files...]", { isDefault: true })
    .option("-p, --projects <names...>", "", [])
    .option("-o, --out-dir <dir>")
    .option("-b, --bail")
    .action(answering("run", ([files]) => ({ files })));
  program
    .command("copy <from> [to]")
    .alias("cp")
    .option("--tag <tag>", "", (tag, tags) => [...tags, tag], [])
    .action(answering("copy", ([from, to]) => ({ from, to })));
  program
    .command("cache")
    .command("clear")
    .option("-a, --all")
    .action(answering("cache clear", () => ({})));
  program.parse(argv, { from: "user" });
  return answer;
}

const word = fc.constantFrom("a", "b.js", "x y", "7", "k=v");
const one = (...words) => fc.constantFrom(...words).map((each) => [each]);
const valued = (...flags) => fc.tuple(fc.constantFrom(...flags), word);
const some = (...parts) => fc.array(fc.oneof(...parts), { maxLength: 4 });
const joined = (...parts) => fc.tuple(...parts).map((all) => all.flat(2));
const common = one("-v", "-vv", "--verbose", "--no-color");
// The manual lists the two differences that this leaves out: --projects=a b, and a flag of the table
// between a variadic flag and a word.
const variadic = joined(
  one("-p", "--projects"),
  fc.array(word, { minLength: 1, maxLength: 3 }),
  one("-b", "-ox"),
);
const ofRun = some(
  common,
  word,
  variadic,
  valued("-o", "--out-dir", "-bo"),
  one("-b", "--out-dir=run", "-vb"),
);
const ofCopy = some(common, valued("--tag"));
const dashes = fc.constantFrom([], ["--"], ["--", "-v", "copy"]);

const lines = fc.oneof(
  joined(
    some(common),
    fc.constantFrom([], ["run"]),
    ofRun,
    dashes.filter((words) => words.length < 2),
  ),
  joined(
    some(common),
    one("copy", "cp"),
    ofCopy,
    word,
    ofCopy,
    fc.array(word, { maxLength: 1 }),
    ofCopy,
  ),
  joined(
    some(common),
    one("cache"),
    some(common),
    one("clear"),
    some(common, one("-a", "--all", "-va")),
  ),
  joined(one("run"), ofRun, dashes),
);

test("commander and runparams give the same result, and toArgv round-trips", () => {
  fc.assert(
    fc.property(lines, (argv) => {
      const result = parse(table, { argv });
      const answer = { command: result.command, config: result.config };
      expect(answer).toEqual(commander(argv));
      expect(parse(table, { argv: toArgv(table, result) })).toMatchObject(answer);
    }),
    { numRuns: 2000 },
  );
});
