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

export type FromSchema<S> = S extends { const: infer Value }
  ? Value
  : S extends { enum: readonly (infer Value)[] }
    ? Value
    : S extends { type: infer Name }
      ? JsonOfType<S, Name extends readonly (infer Each)[] ? Each : Name>
      : S extends { anyOf: readonly (infer Branch)[] } | { oneOf: readonly (infer Branch)[] }
        ? FromSchema<Branch>
        : unknown;
