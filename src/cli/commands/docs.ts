// Prints the tables' reference as Markdown.

import { markdown } from "../../generate/markdown.js";
import { refuseWords } from "../invocation.js";
import type { Session } from "../session.js";

export function docsText({ invocation, tables }: Session): string {
  refuseWords(invocation, 0);
  return tables.map(({ source }) => markdown(source)).join("\n");
}
