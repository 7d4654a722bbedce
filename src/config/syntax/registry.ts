import { boost } from "./boost.js";
import { gnu } from "./gnu.js";
import { singleDash } from "./single-dash.js";
import { yargs } from "./yargs.js";

export const SYNTAXES = { gnu, yargs, boost, "single-dash": singleDash };

export type SyntaxName = keyof typeof SYNTAXES;
