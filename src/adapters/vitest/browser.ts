// A setup file for browser projects. They ignore `test.runner`, so `TestRunner` is patched.

import { type TestContext, TestRunner } from "vitest";
import { noteDeclaredModes, selectBeforeReporting } from "./worker.js";

// Without isolation, a setup file runs again for each test file.
const EXTENDED = Symbol.for("runparams.extended");

const { prototype } = TestRunner;
const { extendTaskContext } = prototype;
if (!(EXTENDED in prototype)) {
  Object.assign(prototype, {
    [EXTENDED]: true,
    extendTaskContext(this: TestRunner, context: TestContext): TestContext {
      selectBeforeReporting(this);
      noteDeclaredModes(context.task);
      return extendTaskContext.call(this, context);
    },
  });
}
