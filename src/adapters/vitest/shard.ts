// Hands our shard to Vitest, which splits a run by file.

import type { TestSpecification, Vitest } from "vitest/node";
import type { Shard } from "../../select/shard-spec.js";

/** Vitest's own shard, if it has one too. */
const outerShards = new WeakMap<Vitest["config"], Shard>();

/** With both, ours splits the files of Vitest's. Runs before Vitest has made its sequencer. */
export function nestShard({ config }: Vitest, inner: Shard): void {
  const outer = config.shard;
  if (!outer) return;
  outerShards.set(config, outer);
  const Own = config.sequence.sequencer;
  config.sequence.sequencer = class extends Own {
    constructor(vitest: Vitest) {
      super(vitest);
      const split = this.shard.bind(this);
      this.shard = async (all) => {
        const { shard: whole } = config;
        let files = all;
        for (const shard of [outer, inner]) {
          config.shard = shard;
          files = await split(files);
        }
        config.shard = whole;
        return files;
      };
    }
  };
}

/** Tells whether the shard is one that gets no file. */
export async function applyShard(
  vitest: Vitest,
  inner: Shard,
  files: TestSpecification[],
): Promise<boolean> {
  const { config } = vitest;
  const outer = outerShards.get(config);
  // Vitest's own errors stand: for a run without files, and for too many shards of its own.
  if (files.length < (outer?.count ?? 1)) return false;
  // Each pair of shards has a number of its own, for the names of Vitest's reports.
  const index = ((outer?.index ?? 1) - 1) * inner.count + inner.index;
  const count = (outer?.count ?? 1) * inner.count;
  const isEmpty = outer
    ? (await new config.sequence.sequencer(vitest).shard(files)).length === 0
    : index > files.length;
  // Vitest refuses more shards than files, unless it may pass with no tests.
  config.shard = { index, count: isEmpty ? count : Math.min(count, files.length) };
  if (isEmpty) config.passWithNoTests = true;
  return isEmpty;
}
