// Runs StrykerJS on the parts that are named, or on all, and prints the score of each.

import { Stryker } from "@stryker-mutator/core";
import { PARTS } from "./parts.js";

const REQUIRED_PERCENT = 90;

async function mutate(name) {
  const { source, tests } = PARTS[name];
  process.env.MUTATION_TESTS = tests.map((each) => `test/${each}.test.js`).join(" ");
  const mutants = await new Stryker({
    mutate: source.map((each) => `src/${each}.ts`),
    buildCommand: "node .build/build.mjs --no-types",
    testRunner: "vitest",
    vitest: { configFile: "test/mutation/vitest.config.js", related: false },
    // Stryker would read it with the API of the TypeScript compiler, which version 7 lacks.
    tsconfigFile: "",
    disableTypeChecks: false,
    ignorePatterns: ["dist", "reports"],
    concurrency: "100%",
    timeoutMS: 3000,
    logLevel: "error",
    reporters: ["progress", "html", "json"],
    htmlReporter: { fileName: `reports/mutation/${name}.html` },
    jsonReporter: { fileName: `reports/mutation/${name}.json` },
  }).runMutationTest();
  const count = (...statuses) => mutants.filter(({ status }) => statuses.includes(status)).length;
  const killed = count("Killed", "Timeout");
  return { killed, total: killed + count("Survived", "NoCoverage") };
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". Use ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}
for (const name of names) {
  const { killed, total } = await mutate(name);
  const percent = (100 * killed) / total;
  console.log(`${name}: ${killed} of ${total} mutants killed (${percent.toFixed(1)}%)`);
  if (!(percent >= REQUIRED_PERCENT)) process.exitCode = 1;
}
