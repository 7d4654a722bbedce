import type { SyntaxName } from "../syntax/registry.js";
import { compile } from "./compile.js";
import type { ConfigOf } from "./infer.js";
import type {
  AnyTable,
  CommandSpec,
  ContextOf,
  FileOptions,
  KeepsKeys,
  ParameterMap,
  Table,
  TableOptions,
} from "./table.js";
import type {
  CheckCommands,
  CheckParams,
  CommandNames,
  DeepReadonly,
  NamesBelow,
  ParamNames,
} from "./type-checks.js";

/** The commands, with the type of their `rules` left to the mappings below. */
interface CommandMap {
  readonly [name: string]: Omit<CommandSpec, "rules" | "commands"> & {
    rules?: unknown;
    commands?: CommandMap | undefined;
  };
}

type RulesOf<P> = (config: NoInfer<ConfigOf<P>>, context: NoInfer<ContextOf<P>>) => void;

/** Rows that TypeScript 5 infers through a mapping stay object literals, which match no narrower type. */
type Copied<P> = {
  [Name in keyof P]: {
    [Field in keyof P[Name]]: Field extends "parameters"
      ? Copied<P[Name][Field]>
      : Field extends "schema"
        ? DeepReadonly<P[Name][Field]>
        : P[Name][Field];
  };
};

// The `rules` of a command need its parameters, before TypeScript has inferred the commands as a
// whole. It can infer them ahead through these mappings, which reach two levels down.
type CommandRules<P, Own> = {
  [Name in keyof Own]: { parameters?: Own[Name]; rules?: RulesOf<P & Copied<Own[Name]>> };
};
type SubcommandRules<P, Own, Sub> = {
  [Name in keyof Sub]: { commands?: CommandRules<P & Copied<Own[Name & keyof Own]>, Sub[Name]> };
};

/** A name that is written out must be one of those that are known. */
type OneOf<Name extends string, Known> = string extends Name
  ? Name
  : Name extends Known
    ? Name
    : Known;

/**
 * `Part` if the table has the field, and else nothing. A type parameter's default cannot tell that:
 * TypeScript also falls back on it for as long as a function in the field lacks its annotations.
 */
type IfPresent<Fields, Field, Part> = Field extends Fields ? Part : Record<never, never>;

type Defined<P extends ParameterMap, C> = string extends keyof C
  ? Table<P>
  : Table<P> & { commands: C };

/** The two choices that change the type of a result, or of a config file. */
type ResultFlags<Keys, Name> = ([Keys] extends ["keep"] ? KeepsKeys : unknown) &
  ([Name] extends ["yargs"] ? { syntax: "yargs" } : unknown);

/**
 * Checks a table and returns it, typed so that results know its parameters.
 * Throws a `TypeError` with the code `bad-table` at a mistake.
 */
export function defineTable<
  const P extends ParameterMap,
  Prefix extends string = never,
  const C extends CommandMap = CommandMap,
  const Own = unknown,
  const Sub = unknown,
  ConfigName extends string = string,
  DefaultName extends string = string,
  ProfileName extends string = string,
  Fields extends keyof AnyTable = keyof AnyTable,
  Keys extends FileOptions["unknownKeys"] = FileOptions["unknownKeys"],
  Name extends SyntaxName = SyntaxName,
>(
  table: Omit<
    TableOptions,
    "envPrefix" | "configParameter" | "profileParameter" | "defaultCommand" | "files" | "syntax"
  > & {
    syntax?: Name;
    files?: Omit<FileOptions, "unknownKeys"> & { unknownKeys?: Keys };
    envPrefix?: Prefix;
    configParameter?: ConfigName & NoInfer<OneOf<ConfigName, ParamNames<P>>>;
    profileParameter?: ProfileName & NoInfer<OneOf<ProfileName, ParamNames<P>>>;
    defaultCommand?: DefaultName &
      NoInfer<OneOf<DefaultName, CommandNames<IfPresent<Fields, "commands", C>>>>;
    parameters?: P &
      NoInfer<CheckParams<P, Prefix, ParamNames<P> | NamesBelow<IfPresent<Fields, "commands", C>>>>;
    commands?:
      | (C &
          CommandRules<IfPresent<Fields, "parameters", P>, Own> &
          SubcommandRules<IfPresent<Fields, "parameters", P>, Own, Sub> &
          NoInfer<CheckCommands<C, IfPresent<Fields, "parameters", P>, Prefix>>)
      | undefined;
    rules?: RulesOf<P>;
  } & { [Field in Fields]?: unknown } & ({ parameters: unknown } | { commands: unknown }),
): Defined<IfPresent<Fields, "parameters", P>, C> & ResultFlags<Keys, Name> {
  const whole = (
    table?.parameters || !table?.commands ? table : { ...table, parameters: {} }
  ) as AnyTable;
  compile(whole);
  return whole as never;
}
