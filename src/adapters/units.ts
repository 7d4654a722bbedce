// A runner's suites and tests, in the form that selection works on.

import type { Unit } from "../select/unit.js";

/** Why the runner leaves a test out: it is skipped, an `.only` excludes it, or a filter of the runner's. */
export type Exclusion = "skip" | "only" | "filter";

export interface RunnerUnit extends Unit {
  /** As the runner prints it, with its labels. */
  title: string;
  children?: RunnerUnit[] | undefined;
  /** The Vitest project, on the units at the top of a file. */
  project?: string | undefined;
  excludedBy?: Exclusion | undefined;
  /** The worker that loaded this test has left it out. */
  isLeftOut?: boolean;
}

const LABEL = /(?<!\S)@(\p{L}[\p{L}\p{N}_-]*(?:\.[\p{L}\p{N}_-]+)*)(?![^\s,.;:)])/gu;

/** "adds @slow" is the unit "adds" with the label "slow". */
export function unitFromTitle(title: string, tags: readonly string[] = []): RunnerUnit {
  const matches = title.match(LABEL) ?? [];
  const name = matches.length > 0 ? title.replace(LABEL, "").replace(/ {2,}/g, " ").trim() : title;
  const labels = new Set([...matches, ...tags].map((label) => label.replace(/^@/, "")));
  return { title, name: name || title, labels: [...labels] };
}

/** A seed for each file, or all files of one shape would get one order. It is never 0. */
export function seedFor(fileName: string, seed: number): number {
  let mixed = seed;
  for (const character of fileName) mixed = (mixed * 31 + character.charCodeAt(0)) % 2_147_483_646;
  return mixed + 1;
}
