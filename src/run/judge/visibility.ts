// Learns how much the output of a binary reveals, and judges the processes that named none of their
// cases. Why such a process died often becomes clear only from later ones.

import { listOf } from "../../config/diagnostics/text.js";
import type { Node } from "../../select/tree.js";
import type { Ending, ProcessResult, Visibility } from "../framework.js";
import type { OutputExcerpt, RunError, Verdict, Verdicts } from "../results.js";

/** After this many processes in a row die before any case, we assume that a global fixture is broken. */
const MAX_STARTUP_DEATHS = 3;

/** A process that named none of its cases. */
export interface SilentProcess {
  cases: readonly Node[];
  /** Its cases cannot be divided among smaller processes. */
  isOneGroup: boolean;
  ending: Ending;
  description: string;
  failures: Verdict["failures"];
  ms: number;
  output: OutputExcerpt;
}

export class VisibilityTracker {
  /** The most that a process has revealed, or undefined until one has run to its end. */
  visibility: Visibility | undefined;
  #startupDeaths = 0;
  /** The processes that failed without saying where. */
  readonly #unexplained: SilentProcess[] = [];
  /** The processes whose cases got the blame for dying before anything was logged. */
  readonly #suspects: SilentProcess[] = [];

  /** Whether the binary dies before its first case, whichever that is. */
  get isBroken(): boolean {
    return this.#startupDeaths >= MAX_STARTUP_DEATHS;
  }

  /** `isWatched` says that we must know which case is running, as for a timeout. */
  needsOwnProcesses(isWatched: boolean): boolean {
    // If a process died before logging anything, single groups run until one shows why.
    if (this.visibility === undefined) return this.#unexplained.length > 0;
    return this.visibility === "nothing" || (this.visibility === "results" && isWatched);
  }

  /**
   * Returns the cases that turn out to be blameless: if the log shows each case as it starts, those
   * of a process that logged nothing never started.
   */
  learn({ visibility, ending }: Pick<ProcessResult, "visibility" | "ending">): Node[] {
    if (visibility !== "nothing") this.#startupDeaths = 0;
    if (this.visibility === "progress" || this.visibility === "nothing") return [];
    if (visibility !== "nothing" || ending.type === "no-evidence") this.visibility = visibility;
    if (visibility !== "progress") return [];
    this.#unexplained.push(...this.#suspects);
    return this.#suspects.flatMap(({ cases }) => cases);
  }

  /** Returns the verdict of all its cases, unless they must run again. */
  judge(process: SilentProcess): Verdict | undefined {
    const { isOneGroup, ending, description, failures, ms } = process;
    const hasFinished = ending.type === "no-evidence";
    const hasPassed = hasFinished && ending.hasPassed;
    const showsProgress = this.visibility === "progress";
    const failure: Verdict = { status: "failed", failures, ms };
    const death = (when: string): Verdict => ({
      ...failure,
      cause: `${description} ${when}`,
      isTimeout: ending.type === "timed-out",
      isOutside: true,
    });
    if (!hasFinished && (showsProgress || (this.visibility === undefined && isOneGroup))) {
      this.#startupDeaths++;
      if (this.isBroken) return { ...death("before any case"), ms: 0 };
    }
    if (isOneGroup && hasFinished) return hasPassed ? { status: "passed", ms } : failure;
    if (isOneGroup && !showsProgress) {
      this.#suspects.push(process);
      return death("while this case or a global fixture ran");
    }
    if (!hasPassed && ending.type !== "cancelled") this.#unexplained.push(process);
    return undefined;
  }

  /**
   * The failures that no case has turned out to be responsible for. `areSlow` says whether cases
   * that were timed together may have needed the time.
   */
  errors(verdicts: Verdicts, areSlow: (cases: readonly Node[]) => boolean): RunError[] {
    return this.#unexplained.flatMap(({ cases, description, ending, output }) => {
      if (this.visibility === "progress")
        return { message: `${description} before any case`, output };
      const later = cases.map((node) => verdicts.get(node));
      if (later.some((each) => !each || each.status === "failed")) return [];
      // A flaky case accounts for a failing exit code, but not for a crash or a timeout.
      if (ending.type === "no-evidence" && later.some((each) => each?.earlier)) return [];
      if (ending.type === "timed-out" && areSlow(cases)) return [];
      const paths = listOf(
        cases.map(({ path }) => path),
        "and",
      );
      return { message: `${description} when it ran ${paths}, though each passes alone`, output };
    });
  }
}
