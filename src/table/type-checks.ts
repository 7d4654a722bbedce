// Finds a table's mistakes at compile time.

import type { Grammar, Grouped, ItemOf, ParametersOf, ValueOf } from "./infer.js";
import type { CommandSpec, ParameterBase } from "./table.js";

/** Literals in a table are inferred as read-only, at every depth. */
export type Frozen<T> = T extends (...args: never) => unknown
  ? T
  : T extends object
    ? { readonly [Key in keyof T]: Frozen<T[Key]> }
    : T;

/** A value as a table may write it. */
type Written<Row> = Row extends { type: "duration" }
  ? Frozen<ValueOf<Row> extends number ? number | string : (number | string)[]>
  : Frozen<ValueOf<Row>> | (Row extends Grammar ? string : never);

type WrittenItem<Row> =
  Written<Row> | Frozen<ItemOf<Row>> | (Row extends { type: "duration" } ? string : never);

type Literal<T> = T extends string ? (string extends T ? never : T) : never;
type ShortOf<Row> = Row extends { short: infer Short } ? Literal<Short> : never;
type VariableOf<Row, Name, Prefix extends string> = Row extends Grouped
  ? never
  : Row extends { env: infer Variable }
    ? Literal<Variable>
    : `${Literal<Prefix>}${Uppercase<`${Name & (string | number)}`>}`;

/** Each row's name with its short flag, or with its variable. A row looks among these for a twin. */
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

type FieldOf<Row> = Row extends Grouped
  ? "parameters" | "help" | "details" | "group" | "hidden"
  :
      | "type"
      | keyof ParameterBase
      | (Row extends { type: "string" } ? "file" : never)
      | (Row extends { type: "boolean" } ? "negatable" : never)
      | (Row extends { type: "enum" } ? "values" | "synonyms" : never)
      | (Row extends { type: "unsigned" | "long" | "number" | "duration" } ? "min" | "max" : never)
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

/** A field whose text, or whose list of texts, must be among `Names`. */
export type Names<Holder, Field extends string, Known, Why extends string> =
  Holder extends Record<Field, infer Given>
    ? Unless<
        Exclude<Literal<Given extends readonly (infer Each)[] ? Each : Given>, Known>,
        Fault<Field, Why>
      >
    : unknown;

/** A name such as 100 is a number among the keys. */
export type Keys<P> = keyof P & (string | number);

/** The names of some parameters, and the dotted names inside their groups. */
export type RowNames<P> = string extends keyof P
  ? string
  : {
      [K in Keys<P>]:
        | `${K}`
        | (P[K] extends Grouped<infer Inner> ? `${K}.${RowNames<Inner>}` : never);
    }[Keys<P>];

/** What each row must also be, given its type, the other rows, and the names that it may refer to. */
export type Checked<P, Prefix extends string, Known, TakenShorts = never> = string extends keyof P
  ? unknown
  : {
      [K in keyof P]: Unless<
        Exclude<keyof P[K], FieldOf<P[K]>>,
        Fault<Exclude<keyof P[K], FieldOf<P[K]>>, "a row of this type has no such field">
      > &
        (P[K] extends Grouped<infer Inner>
          ? Grouped<Checked<Inner, never, Known | RowNames<Inner>>>
          : Fits<P[K], "default", Written<P[K]>> &
              Fits<P[K], "implicit", WrittenItem<P[K]>> &
              Fits<P[K], "negated", WrittenItem<P[K]> | false | null> &
              Names<P[K], "conflicts", Known, "no row has this name"> &
              Names<P[K], "requires", Known, "no row has this name"> &
              Unless<
                ShortOf<P[K]> & (Others<Shorts<P>, K> | TakenShorts),
                Fault<"short", "another row has this short flag">
              > &
              Unless<
                VariableOf<P[K], K, Prefix> & Others<Variables<P, Prefix>, K>,
                Fault<"env", "another row has this variable">
              >);
    };

export type CommandsOf<Level> = Level extends { commands: infer Commands } ? Commands : unknown;

/** The names of the rows of these commands, and of all below them. */
export type NamesBelow<Commands> = string extends keyof Commands
  ? string
  : {
      [K in keyof Commands]:
        | RowNames<ParametersOf<Commands[K]>>
        | NamesBelow<CommandsOf<Commands[K]>>;
    }[keyof Commands];

/** The full name of each command. */
export type CommandNames<Commands> = string extends keyof Commands
  ? string
  : {
      [K in keyof Commands & string]: K | `${K} ${CommandNames<CommandsOf<Commands[K]>>}`;
    }[keyof Commands & string];

/** What each command must also be, given the parameters that it inherits. */
export type CheckedCommands<Commands, Above, Prefix extends string> = string extends keyof Commands
  ? unknown
  : {
      [K in keyof Commands]: Unless<
        Exclude<keyof Commands[K], keyof CommandSpec>,
        Fault<Exclude<keyof Commands[K], keyof CommandSpec>, "a command has no such field">
      > & {
        parameters?: Checked<
          ParametersOf<Commands[K]>,
          Prefix,
          | RowNames<Above>
          | RowNames<ParametersOf<Commands[K]>>
          | NamesBelow<CommandsOf<Commands[K]>>,
          ShortOf<Above[keyof Above]>
        >;
        commands?: CheckedCommands<
          CommandsOf<Commands[K]>,
          Above & ParametersOf<Commands[K]>,
          Prefix
        >;
      };
    };
