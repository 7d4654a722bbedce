// Explains the filters that parse, but cannot mean what they seem to.

import { quoted } from "../diagnostics/text.js";
import { type Filter, filterOf, hasInnerStar } from "./filter-syntax.js";
import { doubt, type Problem, pieces } from "./value-type.js";

/** Splits a filter at each comma that was meant as a colon. */
function splitAtCommas(text: string): string[] {
  return text.split(/,(?=\s*[+!@])/).flatMap((part) => {
    const [lead = "", sign = "", at] = /^\s*([+!]?)(@?)/.exec(part) ?? [];
    const body = part.slice(lead.length);
    const levels = body.split("/");
    const marked = levels.map((level, depth) =>
      depth > 0 && depth < levels.length - 1 ? level.replace(/,(?=[^,]*$)/, ":") : level,
    );
    const filters = at ? pieces(body, ",") : marked.join("/").split(":");
    return filters.map((each) => sign + at + each.trim());
  });
}

/** The text with the marks between a template's < and > as a filter spells them. */
function respellTemplates(text: string): string {
  let depth = 0;
  const respelled = text.replace(/[<>,:]/g, (mark) => {
    if (mark === "<") depth++;
    else if (mark === ">") depth = Math.max(0, depth - 1);
    else if (depth > 0) return "_";
    return mark;
  });
  return depth === 0 ? respelled : text;
}

/** Warns of the first thing in a filter set that parses but cannot mean what it seems to. */
export function explainSlip(text: string, filters: readonly Filter[], problems: Problem[]): void {
  const respelled = respellTemplates(text);
  if (respelled !== text) {
    doubt(
      problems,
      "filter-comma",
      'a "," or ":" cuts this name apart; in a name it is written "_"',
      respelled,
    );
    return;
  }
  const typed = pieces(text, ":");
  const rejoined = typed.flatMap(splitAtCommas);
  const trimmed = rejoined
    .join(":")
    .split(/([:/,])/)
    .map((part) => part.trim())
    .join("");
  const fix = pieces(trimmed, ":").every(filterOf) ? trimmed : undefined;
  if (rejoined.length > typed.length) {
    const cause = 'a comma joins the names of one level; paths and labels are joined by ":"';
    doubt(problems, "filter-comma", cause, fix);
    return;
  }
  const patterns = filters.flatMap((each) => ("path" in each ? each.path.flat() : each.label));
  const padded = patterns.find((pattern) => pattern !== pattern.trim());
  const starred = patterns.find(hasInnerStar);
  if (padded !== undefined) {
    doubt(problems, "stray-blank", `the blank in ${quoted(padded)} is part of the name`, fix);
  } else if (starred !== undefined) {
    problems.push({
      severity: "warning",
      code: "filter-wildcard",
      cause: `${quoted(starred)} matches nothing: "*" is a wildcard only at the start or the end of a name`,
      advice: "Use name*, *name, *name* or *, once for each level.",
    });
  }
}
