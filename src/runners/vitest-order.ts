// A setup file, run in each worker when the order is random. It puts a file's tasks in the order
// that the plugin chose.

import { beforeAll, inject, type RunnerTask, type RunnerTestSuite } from "vitest";

/** Sorts a suite's tasks, and gives the place of its first test. Unselected tasks go last. */
function arrange(task: RunnerTask, places: Record<string, number>): number {
  if (task.type === "test") return places[task.id] ?? Number.MAX_SAFE_INTEGER;
  const placed = task.tasks.map((inner) => ({ inner, place: arrange(inner, places) }));
  task.tasks = placed.sort((a, b) => a.place - b.place).map(({ inner }) => inner);
  return placed[0]?.place ?? Number.MAX_SAFE_INTEGER;
}

// biome-ignore lint/correctness/noEmptyPattern: Vitest reads the fixtures to set up from this pattern
beforeAll(({}, file) => {
  arrange(file as RunnerTestSuite, inject("runparams.order" as never));
});
