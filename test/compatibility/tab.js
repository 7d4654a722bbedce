// `tab.js SHELL LINE…` prints what Tab makes of each line, with the completion script on stdin.

import { readFileSync } from "node:fs";
import { afterTab, fishOffers } from "../tools/shells.js";

const [shell, ...typed] = process.argv.slice(2);
const script = readFileSync(0, "utf8");
const lines =
  shell === "fish" ? fishOffers(script, typed, ".").flat() : afterTab(shell, script, typed, ".");
// What follows a tab is fish's description, whose wording may improve.
console.log(lines.map((line) => line.split("\t")[0]).join("\n"));
