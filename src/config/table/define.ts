import type { SyntaxName } from "../syntax/registry.js";
import { compile } from "./compile.js";
import type { ConfigOf } from "./infer.js";
import type {
  AnyTable,
  CommandSpec,
  ContextOf,
  FileOptions,
  ParameterMap,
  Table,
  TableOptions,
} from "./table.js";
import type {
  CheckCommands,
  CheckLiterals,
  CheckParams,
  CommandNames,
  DeepReadonly,
  Documented,
  ExclusiveOf,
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

/** Anything but a promise. */
// biome-ignore lint/suspicious/noConfusingVoidType: an arrow function may return what `fail` does
type Synchronous = void | null | boolean | number | string | (object & { then?: never });

type RulesOf<P> = (config: NoInfer<ConfigOf<P>>, context: NoInfer<ContextOf<P>>) => Synchronous;

/**
 * Parameters that TypeScript 5 infers through a mapped type only match narrower types once copied.
 */
type Copied<P> = {
  [Name in keyof P]: {
    [Field in keyof P[Name]]: Field extends "parameters"
      ? Copied<P[Name][Field]>
      : Field extends "schema"
        ? DeepReadonly<P[Name][Field]>
        : P[Name][Field];
  };
};

/** The parameters that a command can use, where `P` are those above it. */
type Visible<P, Command> = (Command extends { standalone: true } ? unknown : P) &
  (Command extends { parameters: infer Own } ? Copied<Own> : unknown);

// A command's `rules` need the type of its parameters before TypeScript has inferred all commands.
// These mapped types let it infer them early, for two levels of commands.
type CommandRules<P, Own> = {
  [Name in keyof Own]: { [Field in keyof Own[Name]]: Own[Name][Field] } & {
    rules?: RulesOf<Visible<P, Own[Name]>>;
  };
};
type SubcommandRules<P, Own, Sub> = {
  [Name in keyof Sub]: { commands?: CommandRules<Visible<P, Own[Name & keyof Own]>, Sub[Name]> };
};

/**
 * TypeScript discards an inferred type that breaks its constraint. This infers it again without
 * one, to explain the mistake.
 */
type AsGiven<Given> = NoInfer<CheckLiterals<Given>> & { [Name in keyof Given]: Given[Name] };

/** A literal name must be in `Known`. A plain `string` is accepted. */
type OneOf<Name extends string, Known> = string extends Name
  ? Name
  : Name extends Known
    ? Name
    : Known;

/**
 * `Part` if the table has the field. A default type argument cannot detect that, because TypeScript
 * also uses the default while a function in the field has no annotations.
 */
type IfPresent<Fields, Field, Part> = Field extends Fields ? Part : Record<never, never>;

type Defined<P extends ParameterMap, C> = string extends keyof C
  ? Table<P>
  : Table<P> & { commands: C };

/** Keeps the options that change the type of a result or of a config file. */
type ResultFlags<Keys, Name, Expand, Sections> = ([Keys] extends ["keep"]
  ? { files: { unknownKeys: "keep" } }
  : unknown) &
  ([Expand] extends ["all"] ? { files: { expand: "all" } } : unknown) &
  ([Sections] extends [true] ? { files: { commandSections: true } } : unknown) &
  ([Name] extends ["yargs"] ? { syntax: "yargs" } : unknown);

/**
 * Checks a table and returns it, typed so that the config can be inferred from it. Throws a
 * `TypeError` with the code `bad-table` if the table is invalid.
 */
export function defineTable<
  const P extends ParameterMap,
  Prefix extends string = never,
  const C extends CommandMap = CommandMap,
  const Own = unknown,
  const Sub = unknown,
  Referenced extends string = string,
  DefaultName extends string = string,
  Sections extends boolean | undefined = boolean | undefined,
  Fields extends keyof AnyTable = keyof AnyTable,
  Keys extends FileOptions["unknownKeys"] = FileOptions["unknownKeys"],
  Name extends SyntaxName = SyntaxName,
  Expand extends FileOptions["expand"] = FileOptions["expand"],
  const GivenParameters = unknown,
  const GivenCommands = unknown,
>(
  table: {
    parameters?: AsGiven<GivenParameters>;
    commands?: AsGiven<GivenCommands> | undefined;
  } & Omit<
    TableOptions,
    | "envPrefix"
    | "configParameter"
    | "profileParameter"
    | "defaultCommand"
    | "files"
    | "syntax"
    | "exclusive"
  > & {
      syntax?: Name;
      files?: Omit<FileOptions, "unknownKeys" | "expand" | "commandSections"> &
        Documented<FileOptions> & {
          unknownKeys?: Keys;
          expand?: Expand;
          commandSections?: Sections;
        };
      envPrefix?: Prefix;
      configParameter?: Referenced & NoInfer<OneOf<Referenced, ParamNames<P>>>;
      profileParameter?: Referenced & NoInfer<OneOf<Referenced, ParamNames<P>>>;
      defaultCommand?: DefaultName &
        NoInfer<OneOf<DefaultName, CommandNames<IfPresent<Fields, "commands", C>>>>;
      parameters?: P &
        NoInfer<
          CheckParams<P, Prefix, ParamNames<P> | NamesBelow<IfPresent<Fields, "commands", C>>>
        >;
      commands?:
        | (C &
            CommandRules<IfPresent<Fields, "parameters", P>, Own> &
            SubcommandRules<IfPresent<Fields, "parameters", P>, Own, Sub> &
            NoInfer<CheckCommands<C, IfPresent<Fields, "parameters", P>, Prefix>>)
        | undefined;
      exclusive?: ExclusiveOf<Referenced & NoInfer<OneOf<Referenced, ParamNames<P>>>>;
      rules?: RulesOf<P>;
    } & Documented<Table<ParameterMap> & Pick<AnyTable, "commands">> & {
      [Field in Fields]?: unknown;
    } & NoInfer<"commands" extends Fields ? unknown : { parameters: unknown }>,
): Defined<IfPresent<Fields, "parameters", P>, C> & ResultFlags<Keys, Name, Expand, Sections> {
  const whole = (
    table?.parameters || !table?.commands ? table : { ...table, parameters: {} }
  ) as AnyTable;
  compile(whole);
  return whole as never;
}
