import { isString } from "./data.js";
import { oneOf } from "./field-checks.js";
import type { ValueType } from "./value-type.js";
import { reject } from "./value-type.js";

export const stringType: ValueType = {
  read: (text) => text,
  write: (value) => (isString(value) ? value : undefined),
  isText: true,
  fields: { file: oneOf(true, false, "sink") },
  placeholder: "TEXT",
  describe: () => "any text",
};

export const pathType: ValueType = {
  // An empty path would silently resolve to the directory that it is relative to.
  read: (text, _spec, problems) => text || reject(problems, "the path is empty"),
  write: stringType.write,
  isText: true,
  isPath: true,
  containsPaths: true,
  placeholder: "PATH",
  schema: ({ separator }) => ({ pattern: separator ? undefined : "[\\s\\S]+" }),
  describe: () => "the path of a file or directory",
};
