import { nearest } from "../diagnostics/suggest.js";
import { quoted } from "../diagnostics/text.js";
import { reject, type ValueType } from "./value-type.js";

const YES = ["yes", "y", "true", "1"];
const NO = ["no", "n", "false", "0"];
export const BOOLEAN_WORDS = [...YES, ...NO];
const NEARLY_YES = ["yes", "true", "on", "enable", "enabled", "always"];
const NEARLY_NO = ["no", "false", "off", "disable", "disabled", "never", "none"];

function parseBoolean(word: string): boolean | undefined {
  if (YES.includes(word)) return true;
  return NO.includes(word) ? false : undefined;
}

export const booleanType: ValueType = {
  read(text, _spec, problems) {
    if (text.trim() === "")
      return reject(problems, "the value is empty, which is neither yes nor no");
    const value = parseBoolean(text) ?? parseBoolean(text.trim().toLowerCase());
    if (value !== undefined) return value;
    const [near] = nearest(text, [...NEARLY_YES, ...NEARLY_NO], 1);
    const fix = near && (NEARLY_YES.includes(near) ? "yes" : "no");
    return reject(problems, `${quoted(text)} is neither yes nor no`, fix);
  },
  write: (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : undefined),
  describe: () => "yes or no (also y, n, true, false, 1, 0, in any case)",
  example: () => "yes",
};

/** Boost.Test takes a blank value for none, as in a bare flag. */
export const boostBooleanType: ValueType = {
  ...booleanType,
  read: (text, spec, problems) =>
    booleanType.read(text.trim() === "" ? "yes" : text, spec, problems),
};
