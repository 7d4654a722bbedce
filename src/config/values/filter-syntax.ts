import { splitNonEmpty } from "./data.js";

/** A test filter: an action, and the label or path of the tests that it applies to. */
export type Filter =
  | { action: "select" | "enable" | "disable"; label: string }
  | { action: "select" | "enable" | "disable"; path: string[][] };

export const SIGNS = { select: "", enable: "+", disable: "!" };

export function actionOf(sign: string): Filter["action"] {
  if (sign === "!") return "disable";
  return sign === "+" ? "enable" : "select";
}

export function parseFilter(text: string): Filter | undefined {
  const action = actionOf(text.charAt(0));
  const body = action === "select" ? text : text.slice(1);
  if (body[0] === "@") return body.length > 1 ? { action, label: body.slice(1) } : undefined;
  const path: string[][] = [];
  for (const level of splitNonEmpty(body, "/")) {
    const patterns = splitNonEmpty(level, ",");
    if (patterns.length > 0) path.push(patterns);
  }
  return path.length > 0 ? { action, path } : undefined;
}

export function formatFilter(filter: Filter): string {
  if ("label" in filter) return `${SIGNS[filter.action]}@${filter.label}`;
  const path = filter.path.map((level) => level.join(",")).join("/");
  // A leading "/" keeps the first character of a name from being read as "+", "!" or "@".
  return SIGNS[filter.action] + (/^[+!@]/.test(path) ? "/" : "") + path;
}

export function hasInnerStar(pattern: string): boolean {
  const star = pattern.indexOf("*", 1);
  return (star > 0 && star < pattern.length - 1) || pattern === "**";
}
