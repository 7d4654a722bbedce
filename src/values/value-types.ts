// The value types by name.

import { booleanType } from "./boolean.js";
import { customType } from "./custom.js";
import { enumType } from "./enum.js";
import { filtersType } from "./filters.js";
import { jsonType } from "./json.js";
import { loggersType } from "./loggers.js";
import { decimalType, integerType } from "./number.js";
import { stringType } from "./string.js";

export const VALUE_TYPES = {
  string: stringType,
  boolean: booleanType,
  enum: enumType,
  unsigned: integerType,
  long: integerType,
  number: decimalType,
  filters: filtersType,
  loggers: loggersType,
  json: jsonType,
  custom: customType,
};

export type Kind = keyof typeof VALUE_TYPES;
