// The value types by name.

import { booleanType } from "./boolean.js";
import { countType } from "./count.js";
import { customType, validatedType } from "./custom.js";
import { durationType } from "./duration.js";
import { enumType } from "./enum.js";
import { filtersType } from "./filters.js";
import { jsonType } from "./json.js";
import { loggersType } from "./loggers.js";
import { mapType } from "./map.js";
import { decimalType, integerType } from "./number.js";
import { pathType } from "./path.js";
import { stringType } from "./string.js";

export const VALUE_TYPES = {
  string: stringType,
  boolean: booleanType,
  enum: enumType,
  unsigned: integerType,
  long: integerType,
  number: decimalType,
  count: countType,
  duration: durationType,
  path: pathType,
  map: mapType,
  filters: filtersType,
  loggers: loggersType,
  json: jsonType,
  custom: customType,
  validated: validatedType,
};

export type Kind = keyof typeof VALUE_TYPES;
