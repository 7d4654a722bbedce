// Prints the tables' reference as Markdown.

import { markdown, referenceOf } from "../../generate/markdown.js";
import { boostTest } from "../../presets/boost.js";
import { refuseWords } from "../invocation.js";
import type { Session } from "../session.js";

export function docsText({ invocation, tables }: Session): string {
  refuseWords(invocation, 0);
  if (invocation.isAboutRun)
    return referenceOf(
      tables[0],
      "runparams run",
      (row) => !Object.hasOwn(boostTest.parameters, row.name),
    );
  return tables.map(({ source }) => markdown(source)).join("\n");
}
