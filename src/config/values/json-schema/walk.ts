import { isRecord } from "../data.js";

export type Schema = Record<string, unknown>;
export type Dialect = "draft-07" | "2019-09" | "2020-12";

const DATA_KEYWORDS = new Set([
  "const",
  "enum",
  "default",
  "examples",
  "example",
  "dependentRequired",
]);
const MAP_KEYWORDS =
  /^(properties|patternProperties|definitions|\$defs|dependencies|dependentSchemas)$/;
const SCHEMA_KEYWORDS =
  /^((all|any|one)Of|not|if|then|else|contains|propertyNames|items|prefixItems|(additional|unevaluated)(Items|Properties))$/;

export const SINCE_2019: readonly string[] = [
  "unevaluatedProperties",
  "unevaluatedItems",
  "dependentRequired",
  "dependentSchemas",
  "minContains",
  "maxContains",
  "$recursiveRef",
];
export const SINCE_2020: readonly string[] = ["prefixItems", "$dynamicRef"];

export interface Subschema {
  schema: Schema;
  path: readonly string[];
  parent: Subschema | undefined;
  /** It is under an unknown keyword, so it is only a schema if a `$ref` points to it. */
  isInUnknownKeyword: boolean;
}

/** Returns the schema and all its subschemas, parents first. */
export function subschemasOf(root: Schema): Subschema[] {
  const parts: Subschema[] = [
    { schema: root, path: [], parent: undefined, isInUnknownKeyword: false },
  ];
  for (const parent of parts) {
    for (const [keyword, value] of Object.entries(parent.schema)) {
      if (DATA_KEYWORDS.has(keyword) || typeof value !== "object" || value === null) continue;
      const isMap = MAP_KEYWORDS.test(keyword);
      const isInUnknownKeyword =
        parent.isInUnknownKeyword || !(isMap || SCHEMA_KEYWORDS.test(keyword));
      const add = (schema: unknown, ...keys: string[]): void => {
        if (isRecord(schema))
          parts.push({ schema, path: [...parent.path, ...keys], parent, isInUnknownKeyword });
      };
      if (!isMap && !Array.isArray(value)) add(value, keyword);
      else for (const [key, inner] of Object.entries(value)) add(inner, keyword, key);
    }
  }
  return parts;
}

/** A deep copy without shared objects, so that each subschema can be changed on its own. */
export function copyOf(schema: object): Schema {
  return JSON.parse(JSON.stringify(schema));
}

export function pointerOf(path: readonly string[]): string {
  const steps = path.map((key) =>
    encodeURIComponent(key.replaceAll("~", "~0").replaceAll("/", "~1")),
  );
  return ["#", ...steps].join("/").replaceAll("%24", "$");
}

export function keysOfPointer(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

export function namedDialect({ $schema }: Schema): Dialect | undefined {
  const name = /json-schema\.org\/(?:draft\/(2019-09|2020-12)|draft-0[67]|schema)/.exec(
    String($schema),
  );
  return name ? ((name[1] as Dialect | undefined) ?? "draft-07") : undefined;
}

/** Without a `$schema`, it is the oldest dialect that has all the keywords in use. */
export function dialectOf(root: Schema): Dialect {
  const parts = subschemasOf(root);
  const uses = (keywords: readonly string[]): boolean =>
    parts.some(({ schema }) => keywords.some((keyword) => keyword in schema));
  return (
    namedDialect(root) ?? (uses(SINCE_2020) ? "2020-12" : uses(SINCE_2019) ? "2019-09" : "draft-07")
  );
}

export function newerKeywords(dialect: Dialect): readonly string[] {
  return { "draft-07": [...SINCE_2019, ...SINCE_2020], "2019-09": SINCE_2020, "2020-12": [] }[
    dialect
  ];
}
