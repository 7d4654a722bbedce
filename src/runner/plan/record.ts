// Records the cases that have not passed yet in the runs from one directory, for `rerun_failed`.
// Each binary and each CMake build has a file of its own, so that a run of one cannot replace a
// damaged record of another.

import { existsSync, readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { isFile } from "../../config/sources/files/directories.js";
import { isString } from "../../config/values/data.js";
import { dependenciesOf } from "../../select/cases.js";
import type { Node } from "../../select/tree.js";
import { isWhole } from "../binary.js";
import { attempt, hashOf, readCache, writeCache } from "../cache.js";
import type { Source } from "../list/find.js";
import type { BinaryResults } from "../results/results.js";
import { groupsOf } from "./groups.js";

/** The paths of the cases that have not passed, and of those that must share their process. */
export type Unpassed = { cases: string[]; companions: string[] } | "all";

/** By the name of the binary or the test. With "all", nothing is known about the source. */
export type Tests = ReadonlyMap<string, Unpassed> | "all";

export interface Entry {
  file: string;
  /** Undefined if the file is damaged or out of date. */
  source: Source | undefined;
  tests: Tests;
}

const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isString);

function isTest(value: unknown): boolean {
  const [name, unpassed] = Array.isArray(value) ? value : [];
  return (
    isString(name) &&
    (unpassed === "all" || (isTexts(unpassed?.cases) && isTexts(unpassed.companions)))
  );
}

/** An empty file of this name says that a run could not write the record. */
const markOf = (file: string): string => join(tmpdir(), `runparams-${basename(file)}`);

export class RerunRecord {
  /** False once a file could not be written. */
  isCurrent = true;
  readonly #prefix: string;

  /** A record of another version has other names, and so counts as missing. */
  constructor(
    readonly cache: string | undefined,
    cwd: string,
  ) {
    this.#prefix = `rerun-${hashOf(manifest.version, resolve(cwd))}-`;
  }

  fileOf({ file, args }: Source): string {
    return join(this.cache ?? "", `${this.#prefix}${hashOf(file, args)}.json`);
  }

  /** Deleting this file forgets the entry. */
  fileToForget(file: string): string {
    return existsSync(markOf(file)) ? markOf(file) : file;
  }

  #read(file: string): Entry | undefined {
    const isStale = existsSync(markOf(file));
    if (!isStale && !(this.cache && existsSync(file))) return undefined;
    const { source, tests } = Object(isStale || readCache(file));
    const isValid =
      isTexts([source?.file, source?.name]) &&
      isTexts(source.args ?? []) &&
      (tests === "all" || (Array.isArray(tests) && tests.every(isTest)));
    return isValid
      ? { file, source, tests: tests === "all" ? tests : new Map(tests) }
      : { file, source: undefined, tests: "all" };
  }

  entries(): Entry[] {
    const namesIn = (directory = ""): string[] => attempt(() => readdirSync(directory)) ?? [];
    const names = [
      ...namesIn(this.cache),
      ...namesIn(tmpdir()).map((name) => name.replace("runparams-", "")),
    ];
    return [...new Set(names)]
      .filter((name) => name.startsWith(this.#prefix) && name.endsWith(".json"))
      .flatMap((name) => this.#read(join(this.cache ?? "", name)) ?? []);
  }

  /** It reads the file afresh, because other runs may share it. */
  update(source: Source, change: (tests: Tests) => Tests): void {
    const file = this.fileOf(source);
    const tests = change(this.#read(file)?.tests ?? new Map());
    const isWritten =
      this.cache && writeCache(file, { source, tests: tests === "all" ? tests : [...tests] });
    attempt(() =>
      isWritten ? rmSync(markOf(file)) : writeFileSync(markOf(file), "", { flag: "wx" }),
    );
    // The next run may have another temporary directory.
    if (!isWritten && this.cache) attempt(() => truncateSync(file));
    this.isCurrent &&= Boolean(isWritten);
  }

  /** Forgets each mistyped path, but not the failures of a binary that is being rebuilt. */
  forgetMissing(): void {
    for (const { file, source, tests } of this.entries())
      if (source && tests === "all" && !(source.args ? existsSync : isFile)(source.file))
        attempt(() => rmSync(file));
  }
}

/** The planned cases that a rerun has to run. */
function unpassedIn({ binary: { plan }, cases, errors }: BinaryResults): Set<Node> {
  const found = new Set<Node>();
  // Each case comes after its dependencies.
  for (const node of plan.cases) {
    const { status } = cases.get(node) ?? {};
    const isBlocked =
      status === "skipped" && dependenciesOf(plan, node).some((each) => found.has(each));
    // After an error outside the cases, such as a leak, any of them may be the cause.
    if (errors.length > 0 || !status || status === "failed" || isBlocked) found.add(node);
  }
  for (const { node } of plan.skipped) if (cases.get(node)?.status === "failed") found.add(node);
  return found;
}

/** What has not passed after these results. `usual` are the cases that "all" stands for. */
export function unpassedAfter(
  before: Unpassed | undefined,
  results: BinaryResults,
  usual?: readonly Node[],
): Unpassed | undefined {
  const { binary } = results;
  // Each run starts by recording its cases, so the usual ones should not have to be listed.
  const isUsual = binary.filters.length === 0 && isWhole(binary, binary.plan.cases);
  if (results.cases.size === 0 && isUsual && typeof before !== "object") return "all";
  const failed = unpassedIn(results);
  if (results.errors.length > 0 && failed.size === 0) return "all";
  const { cases = [], companions = [] } = before === "all" ? {} : (before ?? {});
  const gone = new Set(cases);
  const all = binary.plan.tree.filter(({ children }) => !children);
  const earlier = all.filter(({ path }) => gone.delete(path));
  // A case that is gone may fail under another name.
  const suspects =
    before === "all" || gone.size > 0 ? (usual ?? all.filter(({ enabled }) => enabled)) : [];
  const open = new Set([
    ...failed,
    ...[...earlier, ...suspects].filter((node) => !results.cases.has(node)),
  ]);
  if (open.size === 0) return undefined;
  const groups =
    failed.size > 0 && results.cases.size > 0
      ? groupsOf(binary).filter((group) => group.some((node) => failed.has(node)))
      : [];
  const others = groups.flatMap((group) =>
    group.flatMap((node) => (open.has(node) ? [] : node.path)),
  );
  return {
    cases: Array.from(open, ({ path }) => path),
    companions: open.size > failed.size ? [...new Set([...companions, ...others])] : others,
  };
}

export function withResults(tests: Tests, results: BinaryResults): Tests {
  const { name } = results.binary;
  const unpassed = unpassedAfter(tests === "all" ? tests : tests.get(name), results);
  return new Map(unpassed ? [[name, unpassed]] : []);
}
