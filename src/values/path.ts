import { stringType } from "./string.js";
import { reject, type ValueType } from "./value-type.js";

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
