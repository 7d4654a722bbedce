import { boostTest } from "../presets/boost.js";
import { SHARD_PARAMETER } from "../select/shard-spec.js";
import { defineTable } from "../table/define.js";
import type { Config } from "../table/table.js";

export const adapterTable = defineTable({
  ...boostTest,
  parameters: {
    ...boostTest.parameters,
    fail_fast: {
      type: "boolean",
      default: false,
      group: "Selection",
      help: "Stop at the first failure",
    },
    shard: { ...SHARD_PARAMETER, group: "Selection" },
  },
});

/** The adapters read run_test from its origins, because it may be a pasted title. */
export type RunnerConfig = Omit<Config<typeof adapterTable>, "run_test">;
