// What the compiler checks in a table: the names of fields, and the types of declared values.
// Everything else has a better message at run time, in `validate.ts`.

import type { NamedType } from "../values/registry.js";
import type { TypeName, TypeOptions } from "../values/value-type.js";
import type { DeepReadonly, Grammar, Grouped, ItemOf, NullOf, ValueOf } from "./infer.js";
import type { CommandSpec, ParameterBase } from "./table.js";

/** A duration, filters and loggers may also be declared as a user would type them. */
type Declared<Param> = Param extends { type: "duration" }
  ? ValueOf<Param> extends number
    ? number | string
    : readonly (number | string)[]
  : DeepReadonly<ValueOf<Param>> | (Param extends Grammar ? string : never);

type DeclaredItem<Param> =
  | Declared<Param>
  | DeepReadonly<ItemOf<Param>>
  | (Param extends { type: "duration" } ? string : never);

interface Fields extends ParameterBase, TypeOptions {
  /** The type of the value: a name such as `"string"`, a Standard Schema, or `{ parse(text) }`. */
  type: TypeName | object;
  /** Makes it a group of these parameters. */
  parameters: object;
}

/** Allows every field of `T`, so that an editor offers it and shows its documentation. */
type Documented<T> = { [Field in keyof T]?: unknown };

type FieldsByType = { [Type in NamedType as Type["type"]]: keyof Type };

type GroupField = "help" | "details" | "group" | "hidden" | "sources";

type FieldOf<Type> =
  keyof ParameterBase | (Type extends keyof FieldsByType ? FieldsByType[Type] : "type");

/** In place of a field that does not exist. The compiler shows its name. */
interface NoSuchField {
  readonly noSuchField: never;
}

/** An optional field comes from a wide type such as `Parameter`, and is not checked. */
type ExpectedField<Param, Field extends keyof Param, Known> = undefined extends Param[Field]
  ? unknown
  : Field extends "default"
    ? Declared<Param> | NullOf<Param>
    : Field extends "implicit"
      ? DeclaredItem<Param> | NullOf<Param>
      : Field extends "negated"
        ? DeclaredItem<Param> | false | null
        : Field extends Known
          ? Fields[Field & keyof Fields]
          : NoSuchField;

/** The type that the declaration of a parameter must have, given the fields that it has. */
type ExpectedParam<Param> =
  Param extends Grouped<infer Inner>
    ? {
        [Field in keyof Param]: Field extends "parameters"
          ? ExpectedParams<Inner>
          : ExpectedField<Param, Field, GroupField>;
      } & Documented<Fields>
    : Param extends { type: infer Type }
      ? string extends Type
        ? unknown extends Type
          ? unknown
          : "add `as const` where the parameters are declared"
        : {
            [Field in keyof Param]: ExpectedField<Param, Field, FieldOf<Type>>;
          } & Documented<Fields>
      : { type: TypeName } & Documented<Fields>;

export type ExpectedParams<P> = string extends keyof P
  ? unknown
  : { [Name in keyof P]: ExpectedParam<P[Name]> };

type ExpectedCommand<Command> = Documented<CommandSpec> & {
  [Field in keyof Command]: Field extends "parameters"
    ? ExpectedParams<NonNullable<Command[Field]>> | undefined
    : Field extends "commands"
      ? ExpectedCommands<NonNullable<Command[Field]>> | undefined
      : Field extends keyof CommandSpec
        ? Field extends "rules"
          ? unknown
          : CommandSpec[Field] | undefined
        : NoSuchField;
};

export type ExpectedCommands<Commands> = string extends keyof Commands
  ? unknown
  : { [Name in keyof Commands]: ExpectedCommand<Commands[Name]> };
