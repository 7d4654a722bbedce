import { markdown, referenceOf } from "../../generate/markdown.js";
import { boostTest } from "../../presets/boost.js";
import { rejectExtraArgs } from "../invocation.js";
import type { Session } from "../session.js";

export function docsText({ invocation, tables }: Session): string {
  rejectExtraArgs(invocation, 0);
  if (invocation.tableOwner)
    return referenceOf(
      tables[0],
      `runparams ${invocation.tableOwner}`,
      (param) => !Object.hasOwn(boostTest.parameters, param.name),
    );
  return tables.map(({ definition }) => markdown(definition)).join("\n");
}
