// Writes what a release answers: `record.js VERSION CLONE`, where CLONE holds that release, built.

import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { answersOf, install, RELEASED } from "./answers.js";

const [version, clone] = process.argv.slice(2);
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "runparams-")));
install(version, resolve(clone), scratch);
const scripts = ["programs", "stored", "completion", "binaries"].filter((script) =>
  existsSync(join(scratch, `${script}.sh`)),
);
const answers = Object.fromEntries(scripts.map((script) => [script, answersOf(script, scratch)]));
rmSync(scratch, { recursive: true });
writeFileSync(join(RELEASED, version, "answers.json"), `${JSON.stringify(answers, null, 2)}\n`);
