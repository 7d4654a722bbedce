import type { Origin } from "../diagnostics/diagnostic.js";
import type { Simplify } from "../values/json-schema/infer.js";
import type { ItemTypes } from "../values/registry.js";

export type StandardType<Standard, Side extends string> = Standard extends { types?: infer Types }
  ? NonNullable<Types> extends Record<Side, infer Value>
    ? Value
    : unknown
  : unknown;

export type ItemOf<Param> = Param extends { type: infer Type }
  ? Type extends { "~standard": infer Standard }
    ? StandardType<Standard, "output">
    : Type extends { parse(text: string): infer Value }
      ? Value
      : Type extends keyof ItemTypes<Param>
        ? ItemTypes<Param>[Type]
        : unknown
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

export type NullOf<Param> = Param extends { nullable: infer Given }
  ? true extends Given
    ? null
    : never
  : never;

/** `negated` and `nullable` may add `false` or `null` to a parameter's type. */
type OffValue<Param> =
  NullOf<Param> | (Param extends { negated: infer Value } ? Extract<Value, false | null> : never);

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

export type GroupKeys<P> = { [K in keyof P]: P[K] extends Grouped ? K : never }[keyof P];

/** A union of the dotted name and the value of each parameter inside a group. */
type Inner<P, Prefix extends string = ""> = {
  [K in keyof P & string]:
    | (Prefix extends ""
        ? never
        : { name: `${Prefix}${K}`; value: ConfigOf<P>[K & keyof ConfigOf<P>] })
    | (P[K] extends Grouped<infer Params> ? Inner<Params, `${Prefix}${K}.`> : never);
}[keyof P & string];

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

export type Standalone = { standalone: true };

export type InheritedBy<Command, Parameters> = Command extends Standalone ? unknown : Parameters;

/** A union of the commands that can run, each with its full name and all its parameters. */
export type LeafCommands<Command, Inherited = unknown, Name extends string = ""> = Command extends {
  commands: infer Commands;
}
  ? {
      [K in keyof Commands & string]: LeafCommands<
        Commands[K],
        InheritedBy<Commands[K], Inherited & ParametersOf<Command>>,
        Name extends "" ? K : `${Name} ${K}`
      >;
    }[keyof Commands & string]
  : { name: Name; parameters: Inherited & ParametersOf<Command> };

/** `Name` is that of a command, or of one above it. */
export type ConfigOfLeaf<Leaf, Name extends string> = Leaf extends Grouped<infer P> & {
  name: Name | `${Name} ${string}`;
}
  ? ConfigOf<P>
  : never;

/** Literals in a table are inferred as read-only, at every depth. */
export type DeepReadonly<T> = T extends (...args: never) => unknown
  ? T
  : T extends object
    ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> }
    : T;

/** A name such as 100 is a numeric key. */
export type Keys<P> = keyof P & (string | number);

export type CommandsOf<Command> = Command extends { commands: infer Commands } ? Commands : unknown;

export type CommandNames<Commands> = string extends keyof Commands
  ? string
  : {
      [K in keyof Commands & string]: K | `${K} ${CommandNames<CommandsOf<Commands[K]>>}`;
    }[keyof Commands & string];
