// Tests and suites that a hook adds during the run.

import { type Match, matchTests } from "../match-tests.js";
import type { Settings } from "../settings.js";
import { unitFromTitle } from "../units.js";
import type { Mocha, Suite, Test } from "./api.js";
import { currentRuns, eachSuite } from "./api.js";

/** From the root down. */
function ancestryOf(suite: Suite): Suite[] {
  return suite.parent ? [...ancestryOf(suite.parent), suite] : [suite];
}

function isSelected(
  test: Test,
  suite: Suite,
  filterTexts: readonly string[],
  { pasted }: Match,
): boolean {
  const unit = ancestryOf(suite)
    .slice(1)
    .reduceRight(
      (inner, { title }) => ({ ...unitFromTitle(title), children: [inner] }),
      unitFromTitle(test.title),
    );
  return matchTests([unit], filterTexts, pasted).enabled[0] === 1;
}

/**
 * A hook of suite A may add a test to a suite B that is declared later. If the shuffle has run B
 * first, the test goes into a copy of B that runs after A.
 */
class SuiteCopies {
  /** The order before the shuffle. Suites that are added later come last. */
  readonly #declared = new Map<Suite, number>();
  readonly #copies = new Map<Suite, Suite>();

  constructor(readonly mocha: Mocha) {
    eachSuite(mocha.suite, (suite) => {
      this.#declared.set(suite, this.#declared.size);
      // Mocha would drop the hooks of a suite when it ends.
      suite.cleanReferences = () => {};
    });
  }

  #ranTooEarly(suite: Suite): boolean {
    const running = ancestryOf(currentRuns.get(this.mocha)?.suite ?? this.mocha.suite);
    const ancestors = ancestryOf(suite);
    const depth = ancestors.findIndex((each, at) => each !== running[at]);
    const [target, current] = [ancestors[depth], running[depth]];
    if (!target?.parent || !current) return false;
    const { suites } = target.parent;
    const rank = (each: Suite): number => this.#declared.get(each) ?? Infinity;
    return rank(target) > rank(current) && suites.indexOf(target) < suites.indexOf(current);
  }

  /** Returns the suite itself, or an empty copy that will run later with the same hooks. */
  placeFor(suite: Suite): Suite {
    if (!suite.parent || !this.#ranTooEarly(suite)) return suite;
    const known = this.#copies.get(suite);
    if (known && !this.#ranTooEarly(known)) return known;
    const parent = this.placeFor(suite.parent);
    const copy: Suite = Object.assign(Object.create(suite), { parent, tests: [], suites: [] });
    parent.suites.push(copy);
    this.#copies.set(suite, copy);
    this.#declared.set(copy, this.#declared.get(suite) ?? Infinity);
    return copy;
  }
}

/** Filters what is added, and makes sure that it runs. Call this before the suites are shuffled. */
export function watchAdditions(
  mocha: Mocha,
  { filterTexts, seed }: Pick<Settings, "filterTexts" | "seed">,
  match: Match,
): void {
  const copies = seed === 0 ? undefined : new SuiteCopies(mocha);
  const watch = (suite: Suite): void => {
    const { addTest, addSuite } = suite;
    suite.addTest = (test) => {
      const isKept = isSelected(test, suite, filterTexts, match);
      const place = (isKept && copies?.placeFor(suite)) || suite;
      addTest.call(place, test);
      if (!isKept) suite.tests.pop();
      return suite;
    };
    suite.addSuite = (added) => {
      addSuite.call(copies?.placeFor(suite) ?? suite, added);
      eachSuite(added, (each) => {
        each.tests = each.tests.filter((test) => isSelected(test, each, filterTexts, match));
        watch(each);
      });
      return suite;
    };
  };
  eachSuite(mocha.suite, watch);
}
