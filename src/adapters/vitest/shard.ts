// Hands our shard to Vitest, which splits a run by file.

import type { TestSpecification, Vitest } from "vitest/node";
import type { Shard } from "../../select/shard-spec.js";

const outerShards = new WeakMap<Vitest["config"], Shard>();

/** If both shards are set, ours splits Vitest's. Must run before Vitest creates its sequencer. */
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

export async function applyShard(
  vitest: Vitest,
  inner: Shard,
  files: TestSpecification[],
): Promise<boolean> {
  const { config } = vitest;
  const outer = outerShards.get(config);
  // Leave these errors to Vitest: no files at all, or more of its own shards than files.
  if (files.length < (outer?.count ?? 1)) return false;
  // Each pair of shards gets its own number, which Vitest uses to name reports.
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
