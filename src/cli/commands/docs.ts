import { usageError } from "../../config/diagnostics/exit-error.js";
import { envExample } from "../../config/generate/env-example.js";
import { manPageOf } from "../../config/generate/man-page.js";
import { markdown, referenceOf } from "../../config/generate/markdown.js";
import { boostTest } from "../../presets/boost.js";
import { rejectExtraArgs } from "../invocation.js";
import type { Session } from "../session.js";

export function docsText({ invocation, tables }: Session): string {
  rejectExtraArgs(invocation, 0);
  const { print } = invocation.options;
  if (print === "env") return tables.map(({ definition }) => envExample(definition)).join("\n");
  if (print === "man") {
    if (tables.length > 1) usageError("a man page is for one table", "Pass only one --table.");
    return manPageOf(
      tables[0],
      invocation.tableOwner ? `runparams ${invocation.tableOwner}` : tables[0].definition.name,
    );
  }
  if (invocation.tableOwner)
    return referenceOf(
      tables[0],
      `runparams ${invocation.tableOwner}`,
      (param) => !Object.hasOwn(boostTest.parameters, param.name),
    );
  return tables.map(({ definition }) => markdown(definition)).join("\n");
}
