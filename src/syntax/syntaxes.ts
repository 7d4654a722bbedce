// The syntaxes by the name that a table gives.

import { boost } from "./boost.js";
import { gnu } from "./gnu.js";
import { singleDash } from "./single-dash.js";

export const SYNTAXES = { gnu, boost, "single-dash": singleDash };

export type SyntaxName = keyof typeof SYNTAXES;
