import type { Logger } from "../values/loggers.js";
import type {
  CommandsOf,
  DeepReadonly,
  Grouped,
  InheritedBy,
  ItemOf,
  Keys,
  List,
  ParametersOf,
  Standalone,
  StandardType,
} from "./infer.js";
import type { KeepsKeys, ParameterMap, SourceName } from "./table.js";

type Snake<Name extends string> = Name extends `${infer First}${infer Rest}`
  ? `${First extends "-" | "." ? "_" : First extends Lowercase<First> ? First : `_${Lowercase<First>}`}${Snake<Rest>}`
  : "";
type Kebab<Name extends string> = Name extends `${infer Word}_${infer Rest}`
  ? `${Word}-${Kebab<Rest>}`
  : Name;
type Camel<Name extends string> = Name extends `${infer Word}_${infer Rest}`
  ? `${Word}${Capitalize<Camel<Rest>>}`
  : Name;
type Spellings<Name extends string> =
  Name | Snake<Name> | Kebab<Snake<Name>> | Camel<Snake<Name>> | Uppercase<Snake<Name>>;

type AliasesOf<Param> = Param extends { aliases: readonly (infer Alias extends string)[] }
  ? Alias
  : never;

/** Strings are not allowed where a value has a native type, so that typos are type errors. */
type ItemIn<Param> = Param extends { type: { "~standard": infer Standard } }
  ? StandardType<Standard, "input">
  : Param extends { type: object }
    ? string | number | boolean
    : Param extends { type: "duration" | "filters" | "map" }
      ? DeepReadonly<ItemOf<Param>> | string
      : Param extends { type: "loggers" }
        ? string | (Partial<Logger> & { format: string })
        :
            | DeepReadonly<ItemOf<Param>>
            | (Param extends { type: "enum"; synonyms: infer Synonyms } ? keyof Synonyms : never);

type Part<T> = T extends readonly unknown[]
  ? T
  : T extends object
    ? { [Key in keyof T]?: Part<T[Key]> }
    : T;

/** Any part of an object or a list may be `Text` too. */
type Expandable<T, Text> =
  | Text
  | (T extends (...args: never) => unknown
      ? T
      : T extends object
        ? { [Key in keyof T]: Expandable<T[Key], Text> }
        : T);

/** `Text` is the type of a string that is expanded, or `never`. */
type ValueIn<Param, Text> = [Text] extends [never]
  ? PlainValueIn<Param, Text>
  : Param extends { type: "json" | { "~standard": unknown } }
    ? Expandable<PlainValueIn<Param, Text>, Text>
    : PlainValueIn<Param, Text>;

type PlainValueIn<Param, Text> =
  | Text
  | (Param extends { type: "json"; merge: true | "highest-first" }
      ? Param extends List
        ? never
        : Part<ItemIn<Param>>
      : never)
  | ItemIn<Param>
  | (Param extends List | { type: "map" } ? readonly (ItemIn<Param> | Text)[] : never)
  | (Param extends { separator: string } ? string : never)
  | (Param extends { type: "map" } ? Readonly<Record<string, string | number | boolean>> : never)
  | (Param extends { negated: false } ? false : never);

/**
 * A union of `[key, value]` for every allowed key, both nested and dotted. A parameter is included
 * if it can be set in one of the `Wanted` sources.
 */
type Entries<P, Text, Wanted, Inherited = SourceName> = {
  [K in Keys<P>]: P[K] extends Grouped<infer Inner>
    ? GroupEntries<`${K}`, Entries<Inner, Text, Wanted, SourcesOf<P[K], Inherited>>>
    : [Wanted & SourcesOf<P[K], Inherited>] extends [never]
      ? never
      : [Spellings<`${K}` | AliasesOf<P[K]>>, ValueIn<P[K], Text>] | Nested<K, ValueIn<P[K], Text>>;
}[Keys<P>];

type GroupEntries<Name extends string, Entry> = [Entry] extends [never]
  ? never
  : [Spellings<Name>, Settings<Entry>] | Dotted<Name, Entry>;

type SourcesOf<Param, Inherited> = Param extends { sources: readonly (infer Source)[] }
  ? Source
  : Inherited;

type ExpandedText<T> = T extends { files: { expand: "all" } }
  ? `${string}\${${string}}${string}`
  : never;

type FlagEntries<P, Text> = {
  [K in Keys<P> as "config-file" extends SourcesOf<P[K], SourceName> ? K : never]:
    | (P[K] extends { short: infer Letter } ? [Letter, ValueIn<P[K], Text>] : never)
    | (P[K] extends { type: "boolean" } | { negated: unknown }
        ? [Spellings<`no-${K | AliasesOf<P[K]>}`>, boolean]
        : never);
} extends infer All
  ? All[keyof All]
  : never;

type Dotted<Group extends string, Entry> = Entry extends [infer Key extends string, infer Value]
  ? [`${Group}.${Key}`, Value]
  : never;

type Nested<Name, Value> = Name extends `${infer Head}.${infer Tail}`
  ? [Head, Settings<[Tail, Value] | Nested<Tail, Value>>]
  : never;

type Settings<Entry> = {
  [Each in Entry as Each extends [infer Key extends string, unknown] ? Key : never]?:
    | (Each extends [unknown, infer Value] ? Value : never)
    | null
    | undefined;
};

/** How the settings are given: in a config file, or in `overrides`. */
interface Form {
  table: unknown;
  text: unknown;
  sources: SourceName;
}

type OwnEntries<P, F extends Form> =
  | Entries<P, F["text"], F["sources"]>
  | (F["table"] extends { syntax: "yargs" } ? FlagEntries<P, F["text"]> : never);

/** The subcommands that can be configured. A standalone one reads no config file. */
type Subcommands<Command, F extends Form> = {
  [K in keyof CommandsOf<Command> as CommandsOf<Command>[K] extends Standalone
    ? "argv" extends F["sources"]
      ? K
      : never
    : K]: CommandsOf<Command>[K];
};

type EntriesBelow<Commands, F extends Form> = string extends keyof Commands
  ? never
  : {
      [K in keyof Commands]:
        | OwnEntries<ParametersOf<Commands[K]>, F>
        | EntriesBelow<Subcommands<Commands[K], F>, F>;
    }[keyof Commands];

type SectionEntries<Commands, Inherited, F extends Form> = string extends keyof Commands
  ? never
  : {
      [K in keyof Commands]: [
        K,
        Settings<AllEntries<Commands[K], F, InheritedBy<Commands[K], Inherited>>>,
      ];
    }[keyof Commands];

/** The keys at the top level, or in the section of a command. */
type AllEntries<Command, F extends Form, Inherited = unknown> =
  | OwnEntries<Inherited & ParametersOf<Command>, F>
  | EntriesBelow<Subcommands<Command, F>, F>
  | (F["table"] extends { files: { commandSections: true } }
      ? SectionEntries<Subcommands<Command, F>, Inherited & ParametersOf<Command>, F>
      : never);

type FileEntries<T> = AllEntries<T, { table: T; text: ExpandedText<T>; sources: "config-file" }>;

type WithUnknownKeys<T, Known> = Known & (T extends KeepsKeys ? Record<string, unknown> : unknown);

type KeyOf<Entry> = Entry extends [infer Key, unknown] ? Key : never;

/** The reserved keys. A parameter of the same name takes priority. */
type OwnKeys<Entry> = Exclude<
  | ["$schema", string]
  | ["extends", string | readonly string[]]
  | ["$import", string | readonly string[]]
  | ["profiles", Readonly<Record<string, Settings<Entry> | string | readonly string[]>>],
  [KeyOf<Entry>, unknown]
>;

/**
 * The type of a config module's export: `export default { … } satisfies ConfigFile<typeof table>`.
 */
export type ConfigFile<T extends { parameters: ParameterMap }> =
  string extends keyof T["parameters"]
    ? Record<string, unknown>
    : WithUnknownKeys<T, Settings<FileEntries<T> | OwnKeys<FileEntries<T>>>>;

export type Overrides<T> = T extends { parameters: infer P }
  ? string extends keyof P
    ? object
    : WithUnknownKeys<T, Settings<AllEntries<T, { table: T; text: never; sources: SourceName }>>>
  : never;
