import type { Origin } from "../diagnostics/diagnostic.js";
import type { SyntaxName } from "../syntax/registry.js";
import type { NamedType } from "../values/registry.js";
import type { StandardSchema } from "../values/value-type.js";
import type {
  CommandNames,
  CommandsOf,
  ConfigOf,
  ConfigOfLeaf,
  GroupKeys,
  LeafCommands,
  NamedValues,
  OriginsOf,
} from "./infer.js";

export interface ParameterBase {
  /** A one-line description, shown in help. */
  help?: string;
  /** A longer description, shown by `--help=NAME` and in the Markdown reference. */
  details?: string;
  /** The heading that it is listed under in help. */
  group?: string;
  /** An example value, as a user would type it, for help and error messages. */
  example?: string;
  /** The short flag: one letter or digit, without a dash. */
  short?: string;
  /** Additional long names, without dashes. */
  aliases?: readonly string[];
  /**
   * The environment variable, or `false` for none. By default, `envPrefix` plus the name in upper
   * case. Of several, the first that a source sets wins.
   */
  env?: string | readonly string[] | false;
  /** The value that is used when no source sets the parameter. */
  default?: unknown;
  /** Makes the flag's value optional. This value is used when the flag is given without one. */
  implicit?: unknown;
  /** What help and docs show as the default, such as "one per core". */
  defaultText?: string;
  /**
   * Where it may be set: on the command line, in environment variables (including `.env`), or in
   * config files. Without `"argv"` it has no flag. A group passes this down to its parameters.
   */
  sources?: readonly ("argv" | "env" | "config-file")[];
  /** The variable `NAME_FILE` may name a file that contains the value, as with Docker secrets. It implies `secret`. */
  envFromFile?: boolean;
  /** It is an error if no source sets the parameter. */
  required?: boolean;
  /** `null` in a config file or in `overrides` is a value, instead of leaving the parameter unset. */
  nullable?: boolean;
  /** Makes it a list, to which each use of the flag adds a value. */
  repeatable?: boolean;
  /** Makes it a list, and splits each string at this separator. */
  separator?: string;
  /** Takes a positional argument instead of a flag. Positional parameters are filled in order. */
  positional?: boolean;
  /** Makes it a list, whose flag takes all arguments up to the next flag. */
  variadic?: boolean;
  /**
   * Merges the values of all sources. Lists are concatenated, lowest priority first unless this is
   * `"highest-first"`. Maps, and objects of the types `json` and `any`, are merged by key.
   */
  merge?: boolean | "highest-first";
  /** Adds a `--no-NAME` flag that sets this value, for a parameter that is not a boolean. */
  negated?: unknown;
  /** The flag takes the next argument as its value, even if that starts with a dash. */
  allowHyphenValues?: boolean;
  /** The parameters that cannot be set together with this one. */
  conflicts?: string | readonly string[];
  /** The parameters that must be set if this one is. */
  requires?: string | readonly string[];
  /** Marks it as deprecated. Setting it still works, but prints this text as a warning. */
  deprecated?: string;
  /** Hides it from help, docs, completion and suggestions. Its flag cannot be abbreviated. */
  hidden?: boolean;
  /** The name of the value in help, such as `FILE`. */
  placeholder?: string;
  /** Masks the value in messages, origins and `explain`. */
  secret?: boolean;
  /**
   * For a parameter added to Boost.Test's table: also accepts `--jobs 4` and `-j4`, and has lower
   * priority than the other parameters when a flag is abbreviated.
   */
  gnuStyle?: boolean;
}

export type SourceName = NonNullable<ParameterBase["sources"]>[number];

/** A parameter, or a group of parameters. */
export type Parameter = ParameterBase &
  (
    | NamedType
    | { type: { /** Throw to reject the value. */ parse(text: string): unknown } }
    | { type: StandardSchema }
    | {
        type?: undefined;
        parameters: ParameterMap;
      }
  );

export interface ParameterMap {
  readonly [name: string]: Parameter;
}

/** The origin of each value of a config. */
export type Origins<C> = { [Name in keyof C]-?: Origin };

/** The second argument of `rules`. A parameter in a group is referred to by its dotted name. */
export interface RuleContext<C, O = Origins<C>, Named = C> {
  readonly origins: Readonly<O>;
  /** Sets a value, and records that it was derived from the parameter `via`. */
  set<Name extends keyof Named>(name: Name, value: Named[Name], via: keyof Named): void;
  /** Reports a warning at the place where the parameter was set. */
  warn(name: keyof Named, message: string, hint?: string): void;
  /** Reports an error at the place where the parameter was set. */
  fail(name: keyof Named, message: string, hint?: string): void;
}

/** The fields that both a table and its commands have for help. */
export interface HelpOptions {
  /** A one-line description, shown in help. */
  description?: string;
  /** More text, shown below the description in help and in the Markdown reference. */
  details?: string;
  /** Example command lines, shown in help and in the Markdown reference. */
  examples?: readonly { command: string; help?: string }[];
  /** Replaces the closing paragraph of help, and `""` removes it. Commands inherit it. */
  footer?: string;
}

/** A command of a table. */
export interface CommandSpec extends HelpOptions {
  /** Hides the command from help, docs, completion and suggestions. It still works. */
  hidden?: boolean;
  /** The command inherits no parameters, `rules` or `exclusive`, and reads no config file. For `init` and the like. */
  standalone?: boolean;
  /** Other names for the command. */
  aliases?: readonly string[];
  /** The command's parameters, in addition to those that it inherits. */
  parameters?: ParameterMap;
  /** What is passed through to `rest`. By default it is inherited. */
  passthrough?: TableOptions["passthrough"];
  /**
   * Sets of parameters of which at most one may be set, or exactly one with `required`. The one from
   * the highest source wins.
   */
  exclusive?: readonly { names: readonly string[]; required?: boolean }[];
  /** Runs after the table's `rules`. */
  rules?: ((config: never, context: never) => void) | undefined;
  /** The subcommands. */
  commands?: { readonly [name: string]: CommandSpec } | undefined;
}

export type Loader = NonNullable<FileOptions["loaders"]>[string];

export type Transform = NonNullable<FileOptions["transform"]>;

export type KeepsKeys = { files: { unknownKeys: "keep" } };

/** Which files `resolve` reads, and how. */
export interface FileOptions {
  /**
   * Replaces the standard config file names. Each inner list is a layer, from which the first file
   * found is read. Earlier layers override later ones. A name that is absolute or starts with `~/`
   * is that one file.
   */
  places?: readonly (readonly string[])[];
  /**
   * Parsers for more config formats, by extension: `{ ".toml": (file, text) => data }`. A parser
   * may return a promise, and throws to reject the file.
   */
  loaders?: Readonly<Record<string, (file: string, text: string) => unknown>>;
  /**
   * Converts the data of each config file before its keys are read. It may return a promise.
   * `exports` is set for a module.
   */
  transform?: (
    data: Record<string, unknown>,
    context: { file: string; exports: Record<string, unknown> | undefined },
  ) => unknown;
  /** Additional names for the config file, tried after the standard ones. */
  names?: readonly string[];
  /**
   * Where the search for files stops: at the nearest package.json, at the repository's root, at the
   * root of the file system, or in the working directory.
   * @default "package"
   */
  search?: "package" | "repository" | "root" | "cwd";
  /**
   * Also reads `NAME/config.EXT` in the user's config directory. The project's file overrides it.
   */
  user?: boolean;
  /**
   * The names of the .env files. Earlier files override later ones.
   * @default [".env"]
   */
  env?: readonly string[];
  /**
   * `${NAME}` and `${NAME:-fallback}` are expanded in .env values, unless this is `false`. With
   * `"all"`, also in the strings of config files, where `$${` is a literal `${`.
   * @default true
   */
  expand?: boolean | "all";
  /** Returns the argument for a config module that exports a function. */
  functionArgument?: (context: {
    cwd: string;
    /** The absolute path of the config module. */
    file: string;
    /** The environment, including the variables of the .env files. */
    env: Readonly<Record<string, string | undefined>>;
    /** The full name of the command, if the table has commands. */
    command: string | undefined;
  }) => unknown;
  /**
   * What to do with a config key that is not a parameter. `keep` returns it in `result.unknown`.
   * @default "error"
   */
  unknownKeys?: "error" | "warn" | "ignore" | "keep";
  /**
   * What to do with a selected profile that no file defines.
   * @default "error"
   */
  unknownProfiles?: "error" | "ignore";
  /** A key that is a command's name has the settings for that command and those below it. */
  commandSections?: boolean;
  /** Config keys that belong to other programs, and are ignored. */
  otherKeys?: readonly string[];
}

/** The fields of a table other than its parameters, commands and rules. */
export interface TableOptions extends HelpOptions {
  /** The program's name. It is shown in help, and determines the names of the config file. */
  name: string;

  /** The prefix of each environment variable. Without it, only parameters with `env` have one. */
  envPrefix?: string;
  /**
   * The command-line syntax.
   * @default "gnu"
   */
  syntax?: SyntaxName;
  /**
   * How help, docs, completion and hints spell a flag: `--in-place` or `--inPlace`. With `camel`,
   * both are accepted. `declared` spells each flag as its name is written in the table.
   * @default "kebab"
   */
  flagCase?: "kebab" | "camel" | "declared";
  /** The program's version. Setting it adds a --version flag. */
  version?: string;
  /** The short flag for --version: one letter or digit. */
  versionShort?: string;
  /**
   * Whether long flags can be shortened to a unique prefix.
   * @default true
   */
  prefixes?: boolean;
  /**
   * The exit code for invalid input.
   * @default 2
   */
  exitCode?: number;
  /** The name of a string or path parameter that selects the config file. If it is a list, later files win. */
  configParameter?: string;
  /** The name of a string or enum parameter that selects a profile. If it is a list, it selects several. */
  profileParameter?: string;
  /**
   * The name of a path parameter, such as that of `--cwd`. Files are searched for from there, and
   * the other paths are relative to it. No file can set it.
   */
  cwdParameter?: string;
  /**
   * An environment variable that contains arguments, like NODE_OPTIONS. They override other
   * variables, and the command line overrides them.
   */
  argumentsVariable?: string;
  /** Which files `resolve` reads, and how. */
  files?: FileOptions;
  /**
   * Sets of parameters of which at most one may be set, or exactly one with `required`. The one from
   * the highest source wins.
   */
  exclusive?: readonly { names: readonly string[]; required?: boolean }[];
  /** The command that runs when none is given. */
  defaultCommand?: string;
  /**
   * What is passed through to `rest`: everything after `--`, or everything from the first argument
   * that no positional parameter takes.
   */
  passthrough?: "after-dashes" | "from-first-word";
}

type Rules<P> = (config: ConfigOf<P>, context: ContextOf<P>) => void;

export type ContextOf<P> = [GroupKeys<P>] extends [never]
  ? RuleContext<ConfigOf<P>>
  : RuleContext<ConfigOf<P>, OriginsOf<P>, NamedValues<P>>;

/** A table with the parameters `P`. */
export interface Table<P extends ParameterMap> extends TableOptions {
  /** The parameters, by name. */
  parameters: P;
  /** Checks or adjusts the config as a whole. It runs last, and only if every value is valid. */
  rules?: Rules<P>;
}

/**
 * The type of a table's config: `Config<typeof table>`. With commands it is a union, and
 * `Config<typeof table, "db migrate">` is that of one.
 */
export type Config<
  T extends { parameters: ParameterMap },
  Command extends CommandNames<CommandsOf<T>> = never,
> = T extends { commands: object }
  ? ConfigOfLeaf<LeafCommands<T>, [Command] extends [never] ? string : Command>
  : ConfigOf<T["parameters"]>;

/** A table with any parameters, for functions that accept every table. */
export interface AnyTable extends TableOptions {
  parameters: ParameterMap;
  rules?: CommandSpec["rules"];
  /** The commands, by name. */
  commands?: CommandSpec["commands"];
}
