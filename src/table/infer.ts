// Infers a config's type from a table's rows.

import type { Origin } from "../diagnostics/diagnostic.js";
import type { Filter } from "../values/filter-syntax.js";
import type { Logger } from "../values/loggers.js";

/** The `& {}` makes editors show the members, not this alias. */
export type Simplify<T> = { [Key in keyof T]: T[Key] } & {};

interface JsonScalars {
  string: string;
  number: number;
  integer: number;
  boolean: boolean;
  null: null;
}

type RequiredKeys<S> = S extends { required: readonly (infer Key)[] } ? Key : never;

type JsonObject<S> = S extends { properties: infer P }
  ? Simplify<
      { -readonly [K in keyof P as K extends RequiredKeys<S> ? K : never]: FromSchema<P[K]> } & {
        -readonly [K in keyof P as K extends RequiredKeys<S> ? never : K]?: FromSchema<P[K]>;
      }
    >
  : Record<string, S extends { additionalProperties: infer A } ? FromSchema<A> : unknown>;

type JsonOfType<S, Name> = Name extends keyof JsonScalars
  ? JsonScalars[Name]
  : Name extends "array"
    ? (S extends { items: infer Item } ? FromSchema<Item> : unknown)[]
    : Name extends "object"
      ? JsonObject<S>
      : unknown;

type FromSchema<S> = S extends { const: infer Value }
  ? Value
  : S extends { enum: readonly (infer Value)[] }
    ? Value
    : S extends { type: infer Name }
      ? JsonOfType<S, Name extends readonly (infer Each)[] ? Each : Name>
      : S extends { anyOf: readonly (infer Branch)[] } | { oneOf: readonly (infer Branch)[] }
        ? FromSchema<Branch>
        : unknown;

interface Items<Param> {
  string: string;
  boolean: boolean;
  enum: Param extends { values: readonly (infer Value)[] } ? Value : never;
  unsigned: number;
  long: number;
  number: number;
  count: number;
  duration: number;
  path: string;
  map: string;
  filters: Filter;
  loggers: Logger;
  json: Param extends { schema: infer S } ? FromSchema<S> : unknown;
}

/** The output type of a Standard Schema. */
type Validated<Standard> = Standard extends { types?: infer Types }
  ? NonNullable<Types> extends { output: infer Value }
    ? Value
    : unknown
  : unknown;

export type ItemOf<Param> = Param extends { type: infer Type }
  ? Type extends { "~standard": infer Standard }
    ? Validated<Standard>
    : Type extends { parse(text: string): infer Value }
      ? Value
      : Type extends "any"
        ? unknown
        : Items<Param>[Type & keyof Items<Param>]
  : never;

export type Grammar = { type: "filters" | "loggers" };
export type Grouped<P = unknown> = { parameters: P };
export type List = Grammar | { repeatable: true } | { separator: string } | { variadic: true };
type AlwaysSet =
  | List
  | Grouped
  | { type: "count" | "map" }
  | { default: NonNullable<unknown> | null }
  | { required: true };

export type ValueOf<Param> =
  Param extends Grouped<infer P>
    ? ConfigOf<P>
    : Param extends { type: "map" }
      ? Record<string, string>
      : Param extends List
        ? ItemOf<Param>[]
        : ItemOf<Param>;

/** A negated flag may give "off", beside the values of the row's type. */
type OffValue<Param> = Param extends { negated: infer Value }
  ? Extract<Value, false | null>
  : never;

export type ConfigOf<P> = string extends keyof P
  ? Record<string, unknown>
  : Simplify<
      {
        -readonly [K in keyof P as P[K] extends AlwaysSet ? K : never]:
          | ValueOf<P[K]>
          | OffValue<P[K]>;
      } & {
        -readonly [K in keyof P as P[K] extends AlwaysSet ? never : K]?:
          | ValueOf<P[K]>
          | OffValue<P[K]>;
      }
    >;

export type OriginsOf<P> = string extends keyof P
  ? Record<string, Origin>
  : Simplify<{
      -readonly [K in keyof P]-?: P[K] extends Grouped<infer Inner> ? OriginsOf<Inner> : Origin;
    }>;

/** The names of the groups among some parameters. */
export type GroupKeys<P> = { [K in keyof P]: P[K] extends Grouped ? K : never }[keyof P];

/** Each row inside a group, with its dotted name. */
type Inner<P, Prefix extends string = ""> = {
  [K in keyof P & string]:
    | (Prefix extends ""
        ? never
        : { name: `${Prefix}${K}`; value: ConfigOf<P>[K & keyof ConfigOf<P>] })
    | (P[K] extends Grouped<infer Params> ? Inner<Params, `${Prefix}${K}.`> : never);
}[keyof P & string];

/** The value for each name that a rule may use. */
export type NamedValues<P> = ConfigOf<P> & {
  [Param in Inner<P> as Param extends { name: infer Name extends string }
    ? Name
    : never]: Param extends {
    value: infer Value;
  }
    ? Value
    : never;
};

export type ParametersOf<Command> = Command extends Grouped<infer P> ? P : unknown;

/** Each command that can run, with its full name and all its parameters. */
export type LeafCommands<Command, Inherited = unknown, Name extends string = ""> = Command extends {
  commands: infer Commands;
}
  ? {
      [K in keyof Commands & string]: LeafCommands<
        Commands[K],
        Inherited & ParametersOf<Command>,
        Name extends "" ? K : `${Name} ${K}`
      >;
    }[keyof Commands & string]
  : { name: Name; parameters: Inherited & ParametersOf<Command> };

export type ConfigOfLeaf<Leaf> = Leaf extends Grouped<infer P> ? ConfigOf<P> : never;
