// Embeds a parameter's JSON Schema in a larger schema without changing its meaning.

import { isRecord, setField } from "../values/data.js";
import {
  copyOf,
  type Dialect,
  dialectOf,
  keysOfPointer,
  newerKeywords,
  pointerOf,
  type Schema,
  type Subschema,
  subschemasOf,
} from "../values/json-schema/walk.js";

export type OutputDialect = Exclude<Dialect, "2019-09">;

const REFERENCES = ["$ref", "$dynamicRef", "$recursiveRef"];
/** These would start a new schema document, or clash with those of another parameter. */
const IDENTIFIERS = ["$schema", "$id", "$anchor", "$dynamicAnchor", "$recursiveAnchor", "$async"];
const NOT_IN_DRAFT_7 = ["unevaluatedProperties", "unevaluatedItems", "minContains", "maxContains"];

export function needs2020(schema: unknown): boolean {
  if (typeof schema !== "object" || dialectOf(schema as Schema) === "draft-07") return false;
  return subschemasOf(schema as Schema).some((part) =>
    NOT_IN_DRAFT_7.some((word) => word in part.schema),
  );
}

function locate(reference: string, base: string): [document: string, fragment: string] {
  const [path = "", fragment = ""] = reference.split("#");
  const document = path === "" ? base : URL.canParse(path, base) ? new URL(path, base).href : path;
  return [document, decodeURIComponent(fragment)];
}

/** Resolves each reference to its target subschema, plus any remaining pointer keys. */
function linksOf(
  parts: readonly Subschema[],
): { from: Schema; keyword: string; to: Schema; keys: string[] }[] {
  const bases = new Map<Subschema | undefined, string>([[undefined, "parameter:/"]]);
  const named = new Map<string, Subschema>();
  for (const part of parts) {
    const { $id, $anchor, $dynamicAnchor } = part.schema;
    const outer = bases.get(part.parent) ?? "";
    const [base, fragment] = typeof $id === "string" ? locate($id, outer) : [outer, ""];
    bases.set(part, base);
    if (!named.has(`${base}#`)) named.set(`${base}#`, part);
    for (const anchor of [fragment, $anchor, $dynamicAnchor])
      if (anchor) named.set(`${base}#${anchor}`, part);
  }
  const byPath = new Map(parts.map((part) => [pointerOf(part.path), part.schema]));
  return parts.flatMap((part) =>
    REFERENCES.flatMap((keyword) => {
      const reference = part.schema[keyword];
      if (typeof reference !== "string") return [];
      const [document, fragment] = locate(reference, bases.get(part) ?? "");
      const start = named.get(`${document}#${fragment.startsWith("/") ? "" : fragment}`);
      if (!start) return [];
      const keys = keysOfPointer(fragment);
      const exact = byPath.get(pointerOf([...start.path, ...keys]));
      return { from: part.schema, keyword, to: exact ?? start.schema, keys: exact ? [] : keys };
    }),
  );
}

function rename(schema: Schema, from: string, to: string): void {
  if (from in schema) schema[to] = schema[from];
  delete schema[from];
}

/** Converts the keywords that differ between the two dialects. */
function translate(schema: Schema, target: OutputDialect): void {
  const { dependencies, dependentRequired, dependentSchemas } = schema;
  if (target === "2020-12" && Array.isArray(schema.items)) {
    rename(schema, "items", "prefixItems");
    rename(schema, "additionalItems", "items");
  } else if (target === "draft-07" && schema.prefixItems) {
    rename(schema, "items", "additionalItems");
    rename(schema, "prefixItems", "items");
  }
  if (!dependencies && !dependentRequired && !dependentSchemas) return;
  const needs = new Map<string, unknown>();
  for (const [key, need] of [dependencies, dependentRequired, dependentSchemas].flatMap((each) =>
    Object.entries(each ?? {}),
  )) {
    const requirement = Array.isArray(need) ? { required: need } : need;
    needs.set(key, needs.has(key) ? { allOf: [needs.get(key), requirement] } : requirement);
  }
  for (const keyword of ["dependencies", "dependentRequired", "dependentSchemas"])
    delete schema[keyword];
  schema[target === "2020-12" ? "dependentSchemas" : "dependencies"] = Object.fromEntries(needs);
}

export const variableReference = (): Schema => ({ type: "string", pattern: "\\$\\{" });

const CHILD_KEYWORDS =
  /^(properties|patternProperties|prefixItems|items|contains|(additional|unevaluated)(Items|Properties))$/;

/** Lets each key and item be a reference to a variable. A condition stays as it is. */
function allowReferences(part: Subschema): void {
  for (let each = part; each.parent; each = each.parent)
    if (/^(if|not)$/.test(each.path[each.parent.path.length]!)) return;
  const { schema } = part;
  const loosen = (inner: unknown): unknown => {
    if (!isRecord(inner)) return inner;
    // Editors show these, so they must stay on the outside.
    const { title, description, default: fallback } = inner;
    return {
      ...copyOf({ title, description, default: fallback }),
      anyOf: [inner, variableReference()],
    };
  };
  for (const [keyword, value] of Object.entries(schema)) {
    if (!CHILD_KEYWORDS.test(keyword)) continue;
    if (Array.isArray(value)) schema[keyword] = value.map(loosen);
    else if (!/^(patternP|p)roperties$/.test(keyword)) schema[keyword] = loosen(value);
    else
      for (const [key, inner] of Object.entries(Object(value)))
        setField(Object(value), key, loosen(inner));
  }
  // A reference fits every alternative, so it cannot be required to fit just one.
  if (!schema.oneOf) return;
  schema.allOf = [...[schema.allOf ?? []].flat(), { anyOf: schema.oneOf }];
  delete schema.oneOf;
}

/**
 * `location` is where the result must be stored if `refers` says that it has internal references.
 */
export function embedded(
  original: object,
  location: readonly string[],
  target: OutputDialect,
  expands: boolean,
): { schema: Schema; refers: boolean } {
  const root = copyOf(original);
  const ignored = newerKeywords(dialectOf(root));
  const parts = subschemasOf(root);
  const links = linksOf(parts).filter(({ keyword }) => !ignored.includes(keyword));
  for (const { schema } of parts) {
    for (const keyword of [...IDENTIFIERS, ...ignored]) delete schema[keyword];
    translate(schema, target);
  }
  if (expands) for (const part of subschemasOf(root)) allowReferences(part);
  const paths = new Map(subschemasOf(root).map(({ schema, path }) => [schema, path]));
  for (const { from, keyword, to, keys } of links) {
    delete from[keyword];
    from.$ref = pointerOf([...location, ...(paths.get(to) ?? []), ...keys]);
  }
  return { schema: root, refers: links.length > 0 };
}
