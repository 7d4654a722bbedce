import { groupBy } from "../../system/collections.js";
import { compile } from "../table/compile.js";
import {
  type CompiledTable,
  commandName,
  configurableCommands,
  type Group,
  sectionsOf,
  visibleCommands,
} from "../table/compiled.js";
import { type KeyTree, keyTreeOf, otherKeysOf } from "../table/config-keys.js";
import { allows, type Param } from "../table/param.js";
import type { AnyTable } from "../table/table.js";
import type { Schema } from "../values/json-schema/walk.js";
import { needs2020, type OutputDialect } from "./embed-schema.js";
import { paramSchema } from "./param-schema.js";

/** What a key refers to: a group, or the parameters of that name in all commands. */
interface Target {
  /** The key that editors suggest. Undefined if it is hidden or suggested elsewhere. */
  offeredAs: string | undefined;
  keys: string[];
  name: string;
  group?: KeyTree;
}

function anyLiteral(texts: readonly string[]): string {
  return `(?:${texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`;
}

function eitherOf(schemas: Schema[]): Schema {
  return schemas.length === 1 ? { ...schemas[0] } : { anyOf: schemas };
}

class SchemaWriter {
  readonly definitions: Record<string, Schema> = {};
  readonly dialect: OutputDialect;
  readonly expands: boolean;
  readonly #isClosed: boolean;
  /** The parameters that editors suggest. */
  readonly #offered: Set<Param>;
  readonly #paramsByName: Map<string, Param[]>;
  readonly #groups: Map<string, Group>;
  /** The JSON pointer of each parameter's schema, for its other spellings to refer to. */
  readonly #pointers = new Map<string, string>();

  constructor(table: CompiledTable) {
    const commands = configurableCommands(table);
    this.#paramsByName = groupBy(
      commands.flatMap(({ ownParams }) => ownParams),
      (param) => param.name,
    );
    this.#groups = new Map(commands.flatMap(({ groups }) => [...groups]));
    this.dialect = this.params.some(({ spec }) => needs2020(spec.schema)) ? "2020-12" : "draft-07";
    this.expands = table.definition.files?.expand === "all";
    this.#offered = new Set(
      visibleCommands(table)
        .flatMap(({ ownParams }) => ownParams)
        .filter((param) => !param.hidden && allows(param, "config-file")),
    );
    this.#isClosed = (table.definition.files?.unknownKeys ?? "error") === "error";
  }

  get params(): Param[] {
    return [...this.#paramsByName.values()].flat();
  }

  #paramSchema(name: string): Schema {
    const params = this.#paramsByName.get(name) ?? [];
    const schemas = params.map((param) => paramSchema(param, this));
    return eitherOf([
      ...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values(),
    ]);
  }

  #targetsOf({ params, groups }: KeyTree, above: readonly string[]): Target[] {
    const paramEntries = Array.from(
      groupBy(params, ([, param]) => param.name),
      ([name, pairs]): Target => {
        const location = this.#paramsByName
          .get(name)
          ?.find(
            (param) =>
              this.#offered.has(param) && param.path.slice(0, -1).join(".") === above.join("."),
          );
        return { name, keys: pairs.map(([key]) => key), offeredAs: location?.path.at(-1) };
      },
    );
    const groupEntries = Array.from(
      groupBy(groups, ([, group]) => group),
      ([group, pairs]): Target => {
        const keys = pairs.map(([key]) => key);
        const name = [...above, keys[0]].join(".");
        const declared = this.#groups.get(name);
        return {
          name,
          keys,
          group,
          offeredAs: declared?.params.some((param) => this.#offered.has(param))
            ? keys[0]
            : undefined,
        };
      },
    );
    return [...paramEntries, ...groupEntries];
  }

  /** Returns the full schema the first time, to be stored at `pointer`, and a `$ref` after that. */
  #schemaOf({ name, group }: Target, pointer: string): Schema {
    const id = group ? `${name}.` : name;
    const known = this.#pointers.get(id);
    if (known) return { $ref: known };
    this.#pointers.set(id, pointer);
    if (!group) return this.#paramSchema(name);
    const description = this.#groups.get(name)?.spec.help;
    return {
      ...(description && { description }),
      ...this.objectSchema(group, name.split("."), pointer),
      type: ["object", "null"],
    };
  }

  #referenceTo(target: Target): Schema {
    const id = target.group ? `${target.name}.` : target.name;
    if (!this.#pointers.has(id))
      this.definitions[id] = this.#schemaOf(target, `#/definitions/${id}`);
    return { $ref: this.#pointers.get(id) };
  }

  /** The schemas of the sections of a command's subcommands. Their keys refer to the top level. */
  sectionSchemas(parent: CompiledTable): Schema {
    const commands = [...sectionsOf(parent)].filter(([, command]) => command.readsConfigFiles);
    return Object.fromEntries(
      commands.map(([name, command]) => {
        const params = new Set(configurableCommands(command).flatMap((each) => each.params));
        const section = this.objectSchema(keyTreeOf([...params], command.syntax), [], "#");
        const description = `Settings for the command ${commandName(command)}.`;
        const properties = { ...section.properties, ...this.sectionSchemas(command) };
        return [name, { description, ...section, properties, type: ["object", "null"] }];
      }),
    );
  }

  /** Editors suggest `properties`, so alternative spellings go in `patternProperties`. */
  objectSchema(
    tree: KeyTree,
    above: readonly string[],
    pointer: string,
  ): Schema & { properties: Schema } {
    const targets = this.#targetsOf(tree, above);
    const byKey = groupBy(
      targets.flatMap((target) => target.keys.map((key) => ({ key, target }))),
      ({ key }) => key,
    );
    const properties: Schema = {};
    const otherKeys = new Map<string, { keys: string[]; targets: Target[] }>();
    for (const [key, uses] of byKey) {
      if (tree.negations?.has(key)) continue;
      const matches = uses.map(({ target }) => target);
      if (matches.some(({ offeredAs }) => offeredAs === key)) {
        const pointerTo = (index: number): string =>
          `${pointer}/properties/${key}${matches.length > 1 ? `/anyOf/${index}` : ""}`;
        properties[key] = eitherOf(
          matches.map((target, index) => this.#schemaOf(target, pointerTo(index))),
        );
        continue;
      }
      const id = matches.map(({ name, group }) => `${name}${group ? "." : ""}`).join();
      if (!otherKeys.has(id)) otherKeys.set(id, { keys: [], targets: matches });
      otherKeys.get(id)?.keys.push(key);
    }
    const patternProperties: Schema = {};
    for (const { keys, targets: matches } of otherKeys.values()) {
      patternProperties[`^${anyLiteral(keys)}$`] = eitherOf(
        matches.map((target) => this.#referenceTo(target)),
      );
    }
    if (tree.negations?.size)
      patternProperties[`^${anyLiteral([...tree.negations.keys()])}$`] = {
        type: ["boolean", "null"],
      };
    // A parameter may be given under one spelling only.
    const dependencies: Schema = {};
    for (const { keys } of targets.filter(({ group }) => !group)) {
      for (const [index, key] of keys.slice(0, -1).entries()) {
        dependencies[key] = {
          properties: Object.fromEntries(keys.slice(index + 1).map((other) => [other, false])),
        };
      }
    }
    return {
      type: "object",
      properties,
      patternProperties,
      additionalProperties: !this.#isClosed,
      [this.dialect === "2020-12" ? "dependentSchemas" : "dependencies"]: dependencies,
    };
  }
}

const DIALECT_URIS = {
  "draft-07": "http://json-schema.org/draft-07/schema#",
  "2020-12": "https://json-schema.org/draft/2020-12/schema",
};

/** The reserved keys. A parameter or a section of the same name takes priority. */
function ownProperties({ params, groups }: KeyTree, sections: Schema): Schema {
  const name = { type: "string", minLength: 1 };
  const bases = {
    description:
      "The files or packages that this file extends. Later entries override earlier ones.",
    anyOf: [name, { type: "array", items: name }, { type: "null" }],
  };
  const isFree = (key: string): boolean =>
    !params.has(key) && !groups.has(key) && !(key in sections);
  const keys = ["$schema", "extends", "$import", "profiles"].filter(isFree);
  const profile = {
    type: "object",
    allOf: [{ $ref: "#" }],
    propertyNames: { not: { enum: keys } },
  };
  const profiles = {
    description:
      "Named sets of settings. The selected profile overrides the top-level keys of all config files.",
    type: ["object", "null"],
    additionalProperties: {
      anyOf: [profile, { type: ["string", "null"] }, { type: "array", items: { type: "string" } }],
    },
  };
  const own = Object.entries({
    $schema: {},
    extends: bases,
    $import: structuredClone(bases),
    profiles,
  });
  return Object.fromEntries(own.filter(([key]) => keys.includes(key)));
}

/**
 * Returns the JSON Schema of the table's config file, for completion and validation in editors. It
 * uses draft 7, unless a parameter's own schema needs 2020-12.
 */
export function jsonSchema(table: AnyTable): Record<string, unknown> {
  const compiled = compile(table);
  const writer = new SchemaWriter(compiled);
  const keys = keyTreeOf(writer.params, compiled.syntax);
  const settings = writer.objectSchema(keys, [], "#");
  const sections = writer.sectionSchemas(compiled);
  const { definitions } = writer;
  const { params, groups } = otherKeysOf(table);
  const others = [...params.keys(), ...groups.keys()].filter(
    (key) => !keys.params.has(key) && !keys.groups.has(key),
  );
  if (others.length > 0) Object(settings.patternProperties)[`^${anyLiteral(others)}$`] = {};
  return {
    $schema: DIALECT_URIS[writer.dialect],
    title: `Config file for ${table.name}`,
    ...(table.description && { description: table.description }),
    ...settings,
    properties: { ...ownProperties(keys, sections), ...settings.properties, ...sections },
    ...(Object.keys(definitions).length > 0 && { definitions }),
  };
}
