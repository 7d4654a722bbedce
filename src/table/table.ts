// A table as its author writes it.

import type { Origin } from "../diagnostics/diagnostic.js";
import type { SyntaxName } from "../syntax/registry.js";
import type { NamedType } from "../values/registry.js";
import type { StandardSchema } from "../values/value-type.js";
import type {
  ConfigOf,
  ConfigOfLeaf,
  GroupKeys,
  LeafCommands,
  NamedValues,
  OriginsOf,
} from "./infer.js";

export interface ParameterBase {
  /** One line for the summary. */
  help?: string;
  /** More text, for `--help=name` and the reference. */
  details?: string;
  /** The heading under which help lists it. */
  group?: string;
  /** A value, as typed, for help to show. */
  example?: string;
  /** One letter or digit. */
  short?: string;
  /** More long names. */
  aliases?: readonly string[];
  /** The variable, or `false` for none. By default, `envPrefix` and the upper-cased name. */
  env?: string | false;
  default?: unknown;
  /** The value of the bare flag. */
  implicit?: unknown;
  required?: boolean;
  /** Each use adds to a list. */
  repeatable?: boolean;
  /** Splits a value into a list. */
  separator?: string;
  /** It has no flag: the words that are no flags fill such rows, in the table's order. */
  positional?: boolean;
  /** A list whose flag takes every word up to the next flag. */
  variadic?: boolean;
  /** A list gathers from all sources, lowest first unless it says otherwise. A map and a JSON object merge by key. */
  merge?: boolean | "highest-first";
  /** Gives a row that is no boolean a `--no-NAME`, with this value. */
  negated?: unknown;
  /** The rows that must not be set beside this one. */
  conflicts?: string | readonly string[];
  /** The rows that must be set beside this one. */
  requires?: string | readonly string[];
  /** Using it works, and warns with this text. */
  deprecated?: string;
  /** Left out of help, docs, completion and suggestions, and reached only by its whole name. */
  hidden?: boolean;
  /** The value's name in help. */
  placeholder?: string;
  /** Masks the value in messages, origins and `explain`. */
  secret?: boolean;
  /**
   * In the `boost` syntax, for a row that is added to Boost.Test's: it is also written `--jobs 4`
   * and `-j4`, and the start of its name yields to the other rows.
   */
  gnuStyle?: boolean;
}

/** One row of a table, or a group of rows. */
export type Parameter = ParameterBase &
  (
    | NamedType
    | { type: { /** Throws to refuse the text. */ parse(text: string): unknown } }
    | { type: StandardSchema }
    | { type?: undefined /** Makes it a group of these rows. */; parameters: ParameterMap }
  );

export interface ParameterMap {
  readonly [name: string]: Parameter;
}

/** The origin of each value of a config. */
export type Origins<C> = { [Name in keyof C]-?: Origin };

/** What a table's `rules` can see and do. A row of a group is named with dots. */
export interface RuleContext<C, O = Origins<C>, Named = C> {
  readonly origins: Readonly<O>;
  /** Sets a value, and records that it follows from the parameter `via`. */
  set<Name extends keyof Named>(name: Name, value: Named[Name], via: keyof Named): void;
  /** Warns of a parameter, at the place where it was set. */
  warn(name: keyof Named, message: string, hint?: string): void;
  /** Refuses a parameter, at the place where it was set. */
  fail(name: keyof Named, message: string, hint?: string): void;
}

/** A command, or the table itself. */
export interface CommandSpec {
  /** One line in help. */
  description?: string;
  /** More words that name it. */
  aliases?: readonly string[];
  /** Its rows, beside those that it inherits. */
  parameters?: ParameterMap;
  passthrough?: TableOptions["passthrough"];
  /** Runs after the rules of the table. */
  rules?: ((config: never, context: never) => void) | undefined;
  commands?: { readonly [name: string]: CommandSpec } | undefined;
}

/** Gives the data of a file, or a promise of it. It throws to refuse the file. */
export type Loader = (file: string, text: string) => unknown;

/** Gives the settings of a config file, or a promise of them. Only a module has `exports`. */
export type Transform = (
  data: Record<string, unknown>,
  context: { file: string; exports: Record<string, unknown> | undefined },
) => unknown;

export type KeepsKeys = { files: { unknownKeys: "keep" } };

/** Which files `resolve` reads, and how. */
export interface FileOptions {
  /** In place of the standard names: layers from the highest to the lowest, each a list of names. */
  places?: readonly (readonly string[])[];
  /** Readers by extension, as in `{ ".toml": (file, text) => data }`. */
  loaders?: Readonly<Record<string, Loader>>;
  /** Runs on each config file, before its keys are read. */
  transform?: Transform;
  /** More names for the config file, after the standard ones. */
  names?: readonly string[];
  /** `repository` searches on past a package.json, up to the folder with .git. */
  search?: "package" | "repository";
  /** Also reads `NAME/config.EXT` in the user's config folder, below the project's file. */
  user?: boolean;
  /** The names of the .env files, from the highest to the lowest. */
  env?: readonly string[];
  /** Expands `${NAME}` and `${NAME:-fallback}` in .env values. */
  expand?: boolean;
  /** What a key that is no parameter gets, in a file that other programs share. */
  unknownKeys?: "error" | "warn" | "ignore" | "keep";
  /** The keys of other programs that share the file. They are passed over. */
  otherKeys?: readonly string[];
}

/** What a table says beside its parameters and rules. */
export interface TableOptions {
  /** Names the program in help, and its config file. */
  name: string;
  /** One line at the top of help. */
  description?: string;
  /** Without one, only rows that name an `env` have a variable. */
  envPrefix?: string;
  /** `gnu` by default. */
  syntax?: SyntaxName;
  /** Adds the version flag. */
  version?: string;
  /** A letter for the version flag. */
  versionShort?: string;
  /** With `false`, a flag answers only to its whole name. */
  prefixes?: boolean;
  /** The exit code for bad input; 2 by default. */
  exitCode?: number;
  /** The string or path parameter that names a config file. */
  configParameter?: string;
  /** The string parameter that chooses one of the config files' profiles, or as a list several. */
  profileParameter?: string;
  /** A variable that holds arguments. They stand below the command line, and above other variables. */
  argumentsVariable?: string;
  files?: FileOptions;
  /** The command that runs when the first word names none. */
  defaultCommand?: string;
  /** What goes to `rest`: all after `--`, or all from the first word that no positional row takes. */
  passthrough?: "after-dashes" | "from-first-word";
}

export type Rules<P> = (config: ConfigOf<P>, context: ContextOf<P>) => void;

export type ContextOf<P> = [GroupKeys<P>] extends [never]
  ? RuleContext<ConfigOf<P>>
  : RuleContext<ConfigOf<P>, OriginsOf<P>, NamedValues<P>>;

/** A table of the given parameters. */
export interface Table<P extends ParameterMap> extends TableOptions {
  parameters: P;
  /** The last step, for rules between parameters. It runs once every value is valid. */
  rules?: Rules<P>;
}

/** The config that a table gives: `Config<typeof table>`. With commands, it is that of one of them. */
export type Config<T extends { parameters: ParameterMap }> = T extends { commands: object }
  ? ConfigOfLeaf<LeafCommands<T>>
  : ConfigOf<T["parameters"]>;

/** Any table at all, for functions that take one. */
export interface AnyTable extends TableOptions {
  parameters: ParameterMap;
  rules?: CommandSpec["rules"];
  commands?: CommandSpec["commands"];
}
