import type { Unit } from "../select/unit.js";

/** Why the runner excludes a test: it is skipped, another has `.only`, or its own filter. */
export type Exclusion = "skip" | "only" | "filter";

export interface RunnerUnit extends Unit {
  /** As the runner prints it, with its labels. */
  title: string;
  children?: RunnerUnit[] | undefined;
  /** The Vitest project, on the units at the top of a file. */
  project?: string | undefined;
  excludedBy?: Exclusion | undefined;
  isLeftOut?: boolean;
}

const WORD = String.raw`@\p{L}[\p{L}\p{N}_-]*(?:\.[\p{L}\p{N}_-]+)*`;
/** Any `@word`, except in an e-mail address, a package name or a call. */
const LABELS = new RegExp(
  String.raw`(?<![\p{L}\p{N}_])(?:${WORD})+(?![\p{L}\p{N}_(-]|/[^@])`,
  "gu",
);
/** A label that stands alone is not part of the name. */
const LONE_LABEL = new RegExp(String.raw`(?<!\S)${WORD}(?![^\s,.;:)])`, "gu");

/** "adds @slow" is the unit "adds" with the label "slow". */
export function unitFromTitle(title: string, tags: readonly string[] = []): RunnerUnit {
  if (tags.length === 0 && !title.includes("@")) return { title, name: title };
  const matches = title.match(LABELS)?.flatMap((labels) => labels.split(/(?=@)/)) ?? [];
  const bare = matches.length > 0 ? title.replace(LONE_LABEL, "") : title;
  const name = bare === title ? title : bare.replace(/ {2,}/g, " ").trim();
  const labels = new Set([...matches, ...tags].map((label) => label.replace(/^@/, "")));
  return { title, name: name || title, labels: [...labels] };
}

/** Gives each file its own non-zero seed, so that similar files are shuffled differently. */
export function seedFor(fileName: string, seed: number): number {
  let mixed = seed;
  for (const character of fileName) mixed = (mixed * 31 + character.charCodeAt(0)) % 2_147_483_646;
  return mixed + 1;
}
