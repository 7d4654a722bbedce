// A file or a folder. The resolver makes it absolute, since it knows where the text stood.

import { stringType } from "./string.js";
import { reject, type ValueType } from "./value-type.js";

export const pathType: ValueType = {
  // An empty path would silently become the folder that it is relative to.
  read: (text, _spec, problems) => text || reject(problems, "the path is empty"),
  write: stringType.write,
  isText: true,
  isPath: true,
  containsPaths: true,
  placeholder: "PATH",
  schema: ({ separator }) => ({ pattern: separator ? undefined : "[\\s\\S]+" }),
  describe: () => "the path of a file or directory",
  example: () => "out/file",
};
