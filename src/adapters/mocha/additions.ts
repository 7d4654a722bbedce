// Tests and suites that a hook adds during the run.

import { quoted } from "../../config/diagnostics/text.js";
import { type Match, matchTests } from "../match-tests.js";
import type { Settings } from "../settings.js";
import { unitFromTitle } from "../units.js";
import { eachSuite, type Mocha, type Suite, type Test } from "./api.js";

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

/** Filters what is added, and fails a hook whose additions would not run. */
export function watchAdditions(
  mocha: Mocha,
  { filterTexts, seed }: Pick<Settings, "filterTexts" | "seed">,
  match: Match,
): void {
  const watch = (suite: Suite): void => {
    const { addTest, addSuite, cleanReferences } = suite;
    let hasEnded = false;
    const checkInTime = ({ title }: Test): void => {
      if (hasEnded && seed !== 0)
        throw new Error(
          `runparams: ${quoted(title)} cannot run, because the shuffle has already run ${quoted(suite.fullTitle())}. Add it from a hook of that suite.`,
        );
    };
    suite.cleanReferences = () => {
      hasEnded = true;
      cleanReferences.call(suite);
    };
    suite.addTest = (test) => {
      addTest.call(suite, test);
      if (isSelected(test, suite, filterTexts, match)) checkInTime(test);
      else suite.tests.pop();
      return suite;
    };
    suite.addSuite = (added) => {
      checkInTime(added);
      addSuite.call(suite, added);
      eachSuite(added, (each) => {
        each.tests = each.tests.filter((test) => isSelected(test, each, filterTexts, match));
        watch(each);
      });
      return suite;
    };
  };
  eachSuite(mocha.suite, watch);
}
