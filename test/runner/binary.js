// The scripted Boost.Test binary. `npm test` has a fake one, and `test:boost` runs the same tests
// with the real one.

import { join } from "node:path";
import { buildSanitized, buildScripted } from "../boost/probe.js";

export const FAKE = join(import.meta.dirname, "fake-binary.cjs");

export const scripted = () => (process.env.REAL_BOOST ? buildScripted() : FAKE);

export const sanitized = () => (process.env.REAL_BOOST ? buildSanitized() : FAKE);
