// What the log of one process shows: which units it reached, and which of them logged an error.

import type { Failures } from "../../run/results.js";
import type { Node } from "../../select/tree.js";
import { ownExpectedFailures } from "./units.js";

export interface UnitLog {
  node: Node;
  isEntered: boolean;
  hasEnded: boolean;
  /** For a suite, without its own fixtures. */
  ms: number;
  errors: number;
  /** One of its errors ended it. */
  isFatal: boolean;
  /** Boost.Test caught a signal in it, after which the process cannot be trusted. */
  hasSignal: boolean;
  /** One of its errors names the unit's source file, so it is unlikely to be text inside a message. */
  isCertain: boolean;
}

export abstract class ProcessLog {
  /** In running order. */
  readonly units = new Map<Node, UnitLog>();
  /** The reason for each unit that was skipped, unless it was only not selected. */
  readonly skips = new Map<Node, string>();
  /** The units that have been entered and not left, from the module down. */
  readonly open: UnitLog[] = [];

  /** It names a unit below the module. A program can turn that off. */
  showsProgress = false;

  constructor(readonly root: Node) {}

  /** Undefined if it logged none. */
  abstract failuresOf(node: Node): Failures | undefined;

  /** The case that is running. */
  get running(): UnitLog | undefined {
    const inner = this.open.at(-1);
    return inner?.node.children ? undefined : inner;
  }

  get isComplete(): boolean {
    return this.units.get(this.root)?.hasEnded === true;
  }

  of(node: Node): UnitLog {
    let unit = this.units.get(node);
    if (!unit) {
      unit = {
        node,
        isEntered: false,
        hasEnded: false,
        ms: 0,
        errors: 0,
        isFatal: false,
        hasSignal: false,
        isCertain: false,
      };
      this.units.set(node, unit);
    }
    return unit;
  }

  enter(node: Node): void {
    const unit = this.of(node);
    unit.isEntered = true;
    this.open.push(unit);

    if (node.parent) this.showsProgress = true;
  }

  leave(ms: number): void {
    const unit = this.open.pop();
    if (!unit) return;
    unit.hasEnded = true;
    unit.ms = ms;
  }

  skip(node: Node, reason: string): void {
    this.skips.set(node, reason);
    this.showsProgress = true;
  }
}

export function hasLoggedFailure({ node, errors, isFatal }: UnitLog): boolean {
  return isFatal || (errors > 0 && errors > ownExpectedFailures(node));
}
