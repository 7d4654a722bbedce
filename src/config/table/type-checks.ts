// Checks a table at compile time.

import type { NamedType } from "../values/registry.js";
import type { TypeOptions } from "../values/value-type.js";
import type {
  Grammar,
  Grouped,
  InheritedBy,
  ItemOf,
  NullOf,
  ParametersOf,
  ValueOf,
} from "./infer.js";
import type { CommandSpec, ParameterBase, ParameterKind } from "./table.js";

/** Literals in a table are inferred as read-only, at every depth. */
export type DeepReadonly<T> = T extends (...args: never) => unknown
  ? T
  : T extends object
    ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> }
    : T;

type Declared<Param> = Param extends { type: "duration" }
  ? DeepReadonly<ValueOf<Param> extends number ? number | string : (number | string)[]>
  : DeepReadonly<ValueOf<Param>> | (Param extends Grammar ? string : never);

type DeclaredItem<Param> =
  | Declared<Param>
  | DeepReadonly<ItemOf<Param>>
  | (Param extends { type: "duration" } ? string : never);

type Literal<T> = T extends string ? (string extends T ? never : T) : never;
type ShortOf<Param> = Param extends { short: infer Short } ? Literal<Short> : never;
type VariableOf<Param, Name, Prefix extends string> = Param extends
  | Grouped
  | { sources: readonly ("argv" | "config-file")[] }
  ? never
  : Param extends { env: infer Variable }
    ? Literal<Variable>
    : `${Literal<Prefix>}${Uppercase<`${Name & (string | number)}`>}`;

/** Unions of `[name, short flag]` and `[name, variable]`, for finding duplicates. */
type Shorts<P> = { [K in keyof P]: [K, ShortOf<P[K]>] }[keyof P];
type Variables<P, Prefix extends string> = {
  [K in keyof P]: [K, VariableOf<P[K], K, Prefix>];
}[keyof P];
type Others<Pairs, Name> = Pairs extends [infer Owner, infer Word]
  ? Owner extends Name
    ? never
    : Word
  : never;

type Unless<Clash, Mistake> = [Clash] extends [never] ? unknown : Mistake;

type FieldsOfType<P, Type = NamedType> = Type extends { type: infer Name }
  ? P extends { type: Name }
    ? keyof Type
    : never
  : never;

type FieldOf<P> = P extends Grouped
  ? "parameters" | "help" | "details" | "group" | "hidden" | "sources"
  : "type" | keyof ParameterBase | FieldsOfType<P>;

/** Requires an impossible type for a field. Its key is the message that the author sees. */
type TypeMismatch<Field extends PropertyKey, Why extends string> = Record<
  Field,
  Record<Why, never>
>;

type CheckValue<Param, Field extends string, Value> =
  Param extends Record<Field, infer Given>
    ? [Given] extends [Value | undefined]
      ? unknown
      : TypeMismatch<Field, "this value does not match the parameter's type">
    : unknown;

/** Requires a field's string, or each string in its array, to be in `Known`. */
export type CheckNames<Holder, Field extends string, Known, Why extends string> =
  Holder extends Record<Field, infer Given>
    ? Unless<
        Exclude<Literal<Given extends readonly (infer Each)[] ? Each : Given>, Known>,
        TypeMismatch<Field, Why>
      >
    : unknown;

/** A name such as 100 is a numeric key. */
export type Keys<P> = keyof P & (string | number);

/** The names of some parameters, and the dotted names inside their groups. */
export type ParamNames<P> = string extends keyof P
  ? string
  : {
      [K in Keys<P>]:
        | `${K}`
        | (P[K] extends Grouped<infer Inner> ? `${K}.${ParamNames<Inner>}` : never);
    }[Keys<P>];

/** Allows every field of `T`, so that an editor shows the field's documentation. */
export type Documented<T> = { [Field in keyof T]?: unknown };

type CheckShort<Short> = Unless<
  Short extends `${infer First}${infer Rest}`
    ? First extends "-"
      ? Short
      : Rest extends ""
        ? never
        : Short
    : never,
  TypeMismatch<"short", "a short flag is one letter or digit, without a dash">
>;

/** Each `type` field of the parameters or commands, at any depth. */
type TypesIn<Entries> = string extends keyof Entries
  ? never
  : {
      [K in keyof Entries]:
        | (Entries[K] extends { type: infer Type } ? (unknown extends Type ? never : Type) : never)
        | TypesIn<ParametersOf<Entries[K]>>
        | TypesIn<CommandsOf<Entries[K]>>;
    }[keyof Entries];

type UnknownTypes<Entries> = Exclude<Extract<TypesIn<Entries>, string>, NamedType["type"]>;

/** Explains the usual reasons why parameters are rejected as a whole. */
export type CheckLiterals<Entries> =
  string extends TypesIn<Entries>
    ? { "add `as const` where the parameters are declared": never }
    : Unless<
        UnknownTypes<Entries>,
        { [Type in UnknownTypes<Entries> as `there is no parameter type ${Type}`]: never }
      >;

/** The constraints on each parameter, given its type, its siblings and the `Known` names. */
export type CheckParams<
  P,
  Prefix extends string,
  Known,
  TakenShorts = never,
> = string extends keyof P
  ? unknown
  : {
      [K in keyof P]: Documented<ParameterBase & TypeOptions & ParameterKind> &
        Unless<
          Exclude<keyof P[K], FieldOf<P[K]>>,
          TypeMismatch<
            Exclude<keyof P[K], FieldOf<P[K]>>,
            "a parameter of this type has no such field"
          >
        > &
        (P[K] extends Grouped<infer Inner>
          ? Grouped<CheckParams<Inner, never, Known | ParamNames<Inner>>>
          : CheckValue<P[K], "default", Declared<P[K]> | NullOf<P[K]>> &
              CheckValue<P[K], "implicit", DeclaredItem<P[K]> | NullOf<P[K]>> &
              CheckValue<P[K], "negated", DeclaredItem<P[K]> | false | null> &
              CheckNames<P[K], "conflicts", Known, "no parameter has this name"> &
              CheckNames<P[K], "requires", Known, "no parameter has this name"> &
              CheckShort<ShortOf<P[K]>> &
              Unless<
                ShortOf<P[K]> & (Others<Shorts<P>, K> | TakenShorts),
                TypeMismatch<"short", "another parameter has this short flag">
              > &
              Unless<
                VariableOf<P[K], K, Prefix> & Others<Variables<P, Prefix>, K>,
                TypeMismatch<"env", "another parameter has this environment variable">
              >);
    };

export type CommandsOf<Command> = Command extends { commands: infer Commands } ? Commands : unknown;

export type NamesBelow<Commands> = string extends keyof Commands
  ? string
  : {
      [K in keyof Commands]:
        | ParamNames<ParametersOf<Commands[K]>>
        | NamesBelow<CommandsOf<Commands[K]>>;
    }[keyof Commands];

export type CommandNames<Commands> = string extends keyof Commands
  ? string
  : {
      [K in keyof Commands & string]: K | `${K} ${CommandNames<CommandsOf<Commands[K]>>}`;
    }[keyof Commands & string];

export type ExclusiveOf<Name> = readonly { names: readonly Name[]; required?: boolean }[];

/** Only literal names are checked. */
type CheckExclusive<Command, Known> = Command extends { exclusive: readonly (infer Entry)[] }
  ? unknown extends CheckNames<{ names: Entry[keyof Entry & "names"] }, "names", Known, "">
    ? unknown
    : { exclusive: ExclusiveOf<Known> }
  : unknown;

type ValuesOf<T> = T[keyof T];

/** The constraints on each command, given the parameters that it inherits. */
export type CheckCommands<
  Commands,
  Inherited,
  Prefix extends string,
> = string extends keyof Commands
  ? unknown
  : {
      [K in keyof Commands]: Documented<CommandSpec> &
        CheckExclusive<
          Commands[K],
          ParamNames<InheritedBy<Commands[K], Inherited>> | ParamNames<ParametersOf<Commands[K]>>
        > &
        Unless<
          Exclude<keyof Commands[K], keyof CommandSpec>,
          TypeMismatch<Exclude<keyof Commands[K], keyof CommandSpec>, "a command has no such field">
        > & {
          parameters?: CheckParams<
            ParametersOf<Commands[K]>,
            Prefix,
            | ParamNames<InheritedBy<Commands[K], Inherited>>
            | ParamNames<ParametersOf<Commands[K]>>
            | NamesBelow<CommandsOf<Commands[K]>>,
            ShortOf<ValuesOf<InheritedBy<Commands[K], Inherited>>>
          >;
          commands?: CheckCommands<
            CommandsOf<Commands[K]>,
            InheritedBy<Commands[K], Inherited> & ParametersOf<Commands[K]>,
            Prefix
          >;
        };
    };
