// A parallel run. Each worker selects and shuffles its file, and leaves its outline in a folder, by
// which the main process judges the whole run.

import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { shuffle } from "../../select/order.js";
import { glibcRandom } from "../../select/random.js";
import { compareTexts } from "../../system/collections.js";
import { auditWorkers, judge, planFault } from "../check-selection.js";
import { chooseTests } from "../match-tests.js";
import { emptyShardWarning, type Settings } from "../settings.js";
import { type RunnerUnit, seedFor } from "../units.js";
import type { Mocha, MochaClass } from "./api.js";
import { applyChoice, outlineOf } from "./selection.js";
import { nameOf, shardTest } from "./shard.js";

interface Orders {
  filterTexts: string[];
  seed: number;
  /** The files of this shard. Any other is only loaded, to see what the filters match. */
  own: string[];
  folder: string;
}

interface Sent {
  file: string;
  units: RunnerUnit[];
}

export function wrapWorkerRun({ prototype }: MochaClass): void {
  const { run } = prototype;
  let count = 0;
  prototype.run = function (done) {
    const orders = this.options.runparams as Orders | undefined;
    const [file] = this.files;
    if (!orders || file === undefined) return run.call(this, done);
    const select = (): void => {
      const outline = outlineOf(this);
      const choice = chooseTests(outline.units, orders.filterTexts);
      const seed = orders.seed && seedFor(nameOf(file), orders.seed);
      const isOwn = orders.own.includes(file);
      applyChoice(this, outline, choice, { ...orders, seed }, () => isOwn);
      for (const { id, unit, children } of isOwn ? choice.tree : [])
        if (!children) unit.isLeftOut = !choice.enabled[id];
      const sent: Sent = { file, units: outline.units };
      writeFileSync(join(orders.folder, `${process.pid}-${count++}`), JSON.stringify(sent));
    };
    if (this.options.delay) this.suite.prependOnceListener("run", select);
    else select();
    return run.call(this, done);
  };
}

/** Sets the workers to their part, and gives the function that judges the run at its end. */
export function instructWorkers(
  mocha: Mocha,
  settings: Settings,
  adapter: string,
): (failures: number) => Diagnostic[] {
  const { filterTexts, seed, config } = settings;
  const own = mocha.files.filter(shardTest(mocha.files, config.shard));
  const files = filterTexts.length > 0 ? [...mocha.files] : [...own];
  if (seed !== 0) shuffle(files.sort(compareTexts), 0, files.length, glibcRandom(seed));
  const folder = mkdtempSync(join(tmpdir(), "runparams-"));
  const tidy = (): void => rmSync(folder, { recursive: true, force: true });
  process.once("exit", tidy);
  const { options } = mocha;
  mocha.files = files;
  options.runparams = { filterTexts, seed, own, folder } satisfies Orders;
  // A program that embeds Mocha has loaded us by itself.
  options.require = [...new Set([...(options.require ?? []), adapter])];

  return (failures) => {
    const sent = readdirSync(folder).map(
      (name): Sent => JSON.parse(readFileSync(join(folder, name), "utf8")),
    );
    process.off("exit", tidy);
    tidy();
    const missing = files.filter((file) => !sent.some((each) => each.file === file));
    // A file that did not load, or a run that bailed, has failed already.
    if (missing.length > 0)
      return failures > 0
        ? []
        : planFault(
            missing.map(nameOf),
            "Mocha's workers did not let runparams select these files",
          );
    const choice = chooseTests(
      sent.sort((a, b) => compareTexts(a.file, b.file)).flatMap(({ units }) => units),
      filterTexts,
    );
    const isEmpty = !choice.tree.some(({ unit }) => unit.isLeftOut === false && !unit.heldBy);
    return [
      ...judge(choice, settings),
      ...auditWorkers(choice),
      ...(config.shard && isEmpty ? [emptyShardWarning(config.shard)] : []),
    ];
  };
}
