import type { SyntaxName } from "../syntax/registry.js";
import { compile } from "./compile.js";
import type { CommandNames, ConfigOf, DeepReadonly } from "./infer.js";
import type {
  AnyTable,
  CommandSpec,
  ContextOf,
  FileOptions,
  ParameterMap,
  Table,
  TableOptions,
} from "./table.js";
import type { ExpectedCommands, ExpectedParams } from "./type-checks.js";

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

/** `Given` is checked against `Expected` only if it is wrong, so that the error is at the wrong field. */
type Checked<Given, Expected, Valid> = [Given] extends [Expected]
  ? Given & NoInfer<Expected> & Valid
  : NoInfer<Expected>;

type Defined<P, C> = Table<P extends ParameterMap ? P : never> &
  (string extends keyof C ? unknown : { commands: C });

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
  const P = Record<never, never>,
  const C = CommandMap,
  const Own = unknown,
  const Sub = unknown,
  DefaultName extends string = string,
  Sections extends boolean | undefined = boolean | undefined,
  Keys extends FileOptions["unknownKeys"] = FileOptions["unknownKeys"],
  Name extends SyntaxName = SyntaxName,
  Expand extends FileOptions["expand"] = FileOptions["expand"],
>(
  table: TableOptions & {
    syntax?: Name;
    files?: { unknownKeys?: Keys; expand?: Expand; commandSections?: Sections };
    defaultCommand?: string extends DefaultName ? DefaultName : NoInfer<CommandNames<C>>;
    /** The parameters, by name. */
    parameters?: Checked<P, ExpectedParams<P>, ParameterMap>;
    /** The commands, by name. */
    commands?:
      | Checked<
          C,
          ExpectedCommands<C>,
          CommandMap & CommandRules<P, Own> & SubcommandRules<P, Own, Sub>
        >
      | undefined;
    /** Checks or adjusts the config as a whole. It runs last, and only if every value is valid. */
    rules?: RulesOf<P>;
  },
): Defined<P, C> & ResultFlags<Keys, Name, Expand, Sections> {
  const whole = (
    table?.parameters || !table?.commands ? table : { ...table, parameters: {} }
  ) as AnyTable;
  compile(whole);
  return whole as never;
}
