// Infers a config's type from a table's rows, and finds a table's mistakes at compile time.

import type { Filter } from "../values/filters.js";
import type { Logger } from "../values/loggers.js";

/** The `& {}` makes editors show the members, not this alias. */
type Plain<T> = { [Key in keyof T]: T[Key] } & {};

interface JsonScalars {
  string: string;
  number: number;
  integer: number;
  boolean: boolean;
  null: null;
}

type RequiredKeys<S> = S extends { required: readonly (infer Key)[] } ? Key : never;

type JsonObject<S> = S extends { properties: infer P }
  ? Plain<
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

interface Items<Row> {
  string: string;
  boolean: boolean;
  enum: Row extends { values: readonly (infer Value)[] } ? Value : never;
  unsigned: number;
  long: number;
  number: number;
  filters: Filter;
  loggers: Logger;
  json: Row extends { schema: infer S } ? FromSchema<S> : unknown;
}

type ItemOf<Row> = Row extends { type: infer Type }
  ? Type extends { parse(text: string): infer Value }
    ? Value
    : Items<Row>[Type & keyof Items<Row>]
  : never;

type Grammar = { type: "filters" | "loggers" };
type List = Grammar | { repeatable: true } | { separator: string };
type ValueOf<Row> = Row extends List ? ItemOf<Row>[] : ItemOf<Row>;
type AlwaysSet = List | { default: NonNullable<unknown> | null } | { required: true };

export type ConfigOf<P> = string extends keyof P
  ? Record<string, unknown>
  : Plain<
      { -readonly [K in keyof P as P[K] extends AlwaysSet ? K : never]: ValueOf<P[K]> } & {
        -readonly [K in keyof P as P[K] extends AlwaysSet ? never : K]?: ValueOf<P[K]>;
      }
    >;

/** Literals in a table are inferred as read-only, at every depth. */
type Frozen<T> = T extends (...args: never) => unknown
  ? T
  : T extends object
    ? { readonly [Key in keyof T]: Frozen<T[Key]> }
    : T;

type Written<Row> = Frozen<ValueOf<Row>> | (Row extends Grammar ? string : never);

type Literal<T> = T extends string ? (string extends T ? never : T) : never;
type ShortOf<Row> = Row extends { short: infer Short } ? Literal<Short> : never;
type VariableOf<Row, Name, Prefix extends string> = Row extends { env: infer Variable }
  ? Literal<Variable>
  : `${Literal<Prefix>}${Uppercase<Name & string>}`;

type OthersShorts<P, Name> = { [K in keyof P]: K extends Name ? never : ShortOf<P[K]> }[keyof P];
type OthersVariables<P, Name, Prefix extends string> = {
  [K in keyof P]: K extends Name ? never : VariableOf<P[K], K, Prefix>;
}[keyof P];

type Unless<Clash, Mistake> = [Clash] extends [never] ? unknown : Mistake;

type FieldOf<Row> =
  | "type"
  | "help"
  | "details"
  | "group"
  | "example"
  | "short"
  | "aliases"
  | "env"
  | "default"
  | "implicit"
  | "required"
  | "repeatable"
  | "separator"
  | "secret"
  | (Row extends { type: "string" } ? "file" : never)
  | (Row extends { type: "boolean" } ? "negatable" : never)
  | (Row extends { type: "enum" } ? "values" | "synonyms" : never)
  | (Row extends { type: "unsigned" | "long" | "number" } ? "min" | "max" : never)
  | (Row extends { type: "loggers" } ? "formats" | "levels" | "synonyms" : never)
  | (Row extends { type: "json" } ? "schema" : never);

/** A field at fault must be of an impossible type, whose key tells the author why. */
type Fault<Field extends PropertyKey, Why extends string> = Record<Field, Record<Why, never>>;

type Fits<Row, Field extends string, Value> =
  Row extends Record<Field, infer Given>
    ? [Given] extends [Value | undefined]
      ? unknown
      : Fault<Field, "this is not a value of the row's type">
    : unknown;

/** What each row must also be, given its type and the other rows. */
export type Checked<P, Prefix extends string> = string extends keyof P
  ? unknown
  : {
      [K in keyof P]: Fits<P[K], "default", Written<P[K]>> &
        Fits<P[K], "implicit", Written<P[K]> | Frozen<ItemOf<P[K]>>> &
        Unless<
          Exclude<keyof P[K], FieldOf<P[K]>>,
          Fault<Exclude<keyof P[K], FieldOf<P[K]>>, "a row of this type has no such field">
        > &
        Unless<
          ShortOf<P[K]> & OthersShorts<P, K>,
          Fault<"short", "another row has this short flag">
        > &
        Unless<
          VariableOf<P[K], K, Prefix> & OthersVariables<P, K, Prefix>,
          Fault<"env", "another row has this variable">
        >;
    };
