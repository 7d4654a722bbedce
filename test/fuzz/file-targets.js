// Targets for whole sets of files, and for what test binaries and runners hand us.

import assert from "node:assert/strict";
import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { defineTable, resolve } from "runparams";
import { matchTests } from "../../src/adapters/match-tests.ts";
import { unitFromTitle } from "../../src/adapters/units.ts";
import { junitLines } from "../../src/runner/reporters/junit.ts";
import { TextLog } from "../../src/runner/results/text-log.ts";
import { indexTree } from "../../src/select/tree.ts";
import { addFiles, folder } from "../support/folders.js";
import { glued, mutated, POISON, sound } from "./inputs.js";

const table = defineTable({
  name: "my",
  envPrefix: "MY_",
  profileParameter: "profile",
  files: { expand: true, env: [".env.local", ".env"] },
  parameters: {
    a: { type: "string", repeatable: true, merge: true },
    map: { type: "map", merge: true },
    group: { parameters: { wait: { type: "duration" }, out: { type: "path" } } },
    profile: { type: "string" },
  },
});

/** Each run rewrites the same files, in one directory. */
function resolving(contents) {
  const cwd = folder({ "package.json": "{}" });
  return fc.asyncProperty(fc.record(contents), async (files) => {
    sound(await resolve(table, { argv: [], env: {}, cwd: addFiles(cwd, files) }));
  });
}

const envText = () =>
  glued([..."AB}}'\"\\$#\n\n", "MY_A=", "\nMY_A=", "\nA=", "\nB=", "${", "${A", "${B", ":-"], 14);

const KEYS = ["extends", "$import", "profiles", "profile", "ci", "a", "map", "group", "wait"];
const { config } = fc.letrec((tie) => ({
  config: fc.dictionary(fc.constantFrom(...KEYS, "group.out", ...POISON), tie("value"), {
    maxKeys: 3,
  }),
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("./b.json", "./c", "./.myrc.json", "ci", "k=v", "", ".", "\0", 1, null, true),
    fc.array(tie("value"), { maxLength: 2 }),
    tie("config"),
  ),
}));
const configText = config.map((value) => JSON.stringify(value));

const YAML = `profile: ci
a: &list [x, "y"]
map: &map { k: 1.10 }
profiles:
  ci:
    a: *list
    map:
      <<: *map
      text: |
        color: #fff
    group: { wait: 2s }
`;

function refuseXml(level, message) {
  // The parser also warns of characters that XML allows.
  if (level !== "warning") throw new Error(message);
}

const LOG = `Entering test module "m"
t.cpp(1): Entering test case "a"
t.cpp(2): error: in "a": check failed
t.cpp(1): Leaving test case "a"; testing time: 5us
t.cpp(3): Test case "b" is skipped because precondition failed
Leaving test module "m"
`;

const title = () => glued([..."ab,:/*!+@> ", " > ", " @slow"], 5);

export const FILE_TARGETS = {
  ".env expansion": () => resolving({ ".env": envText(), ".env.local": envText() }),
  "extends and profiles": () =>
    resolving({ ".myrc.json": configText, "b.json": configText, "c.yaml": configText }),
  YAML: () =>
    resolving({
      ".myrc.yaml": mutated(YAML, [..."-:?,[]{}#&*!|>'\"\n\t ", "- ", ": ", "<<", "*map", "---"]),
    }),
  "JUnit files": () =>
    fc.property(
      glued([..."<>&]\n\x1b", "]]>", "<![CDATA[", "</system-out>", "</testcase>", "<testcase>"]),
      (message) => {
        const tree = indexTree({ name: "m", children: [{ name: "a" }] });
        const cases = new Map([
          [
            tree[1],
            {
              status: "failed",
              failures: () => [{ kind: "failure", type: "failure", message, text: message }],
              output: { stdout: message },
            },
          ],
        ]);
        const binaries = [
          {
            binary: { name: "t", plan: { tree, cases: [tree[1]], skipped: [] } },
            cases,
            errors: [],
          },
        ];
        const merged = new DOMParser({ onError: refuseXml }).parseFromString(
          [...junitLines({ binaries, errors: [] })].join(""),
          "text/xml",
        );
        assert.equal(merged.getElementsByTagName("testcase").length, 1);
        assert.equal(merged.documentElement.getAttribute("failures"), "1");
      },
    ),
  "text logs": () =>
    fc.property(mutated(LOG, [...'"\n(): ', "Leaving test ", "Entering test case "]), (text) => {
      const children = ["a", "b"].map((name) => ({
        name,
        file: "t.cpp",
        line: name === "a" ? 1 : 3,
      }));
      const bytes = Buffer.from(text);
      const read = ({ start, end }) => bytes.subarray(start, end);
      const log = new TextLog(indexTree({ name: "m", children })[0], "error", read);
      log.write(bytes);
      log.end();
      const texts = [...log.text.takeNew(() => true)];
      assert.ok(texts.join("").length <= text.length + texts.length);
    }),
  "pasted test names": () =>
    fc.property(title(), title(), title(), (suite, test, filter) => {
      const units = [{ ...unitFromTitle(`s${suite}s`), children: [unitFromTitle(`t${test}t`)] }];
      matchTests(units, [filter]);
      assert.equal(matchTests(units, [`s${suite}s > t${test}t`]).enabled[2], 1);
    }),
};
