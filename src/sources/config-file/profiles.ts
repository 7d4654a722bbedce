import {
  type Diagnostic,
  error,
  isError,
  type Origin,
  warning,
} from "../../diagnostics/diagnostic.js";
import { suggest } from "../../diagnostics/suggest.js";
import { listOf, quoted } from "../../diagnostics/text.js";
import { groupBy } from "../../system/collections.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Param } from "../../table/param.js";
import type { FileContext, FileLayers } from "../files/context.js";
import { atSetting, containerLabel, settingLabel } from "../origin.js";
import { diagnosticLayer, type Layer, type Setting, selectionsOf } from "../setting.js";
import type { ExtendsChain } from "./extends.js";
import { appliesTo, byPriority, unusedLayer } from "./sections.js";

interface ProfileChoice {
  name: string;
  /** What selected it: a setting, the `profile` option, or the parameter's default. */
  by: Setting | "option" | "default";
}

function toChoices(names: unknown, by: ProfileChoice["by"]): ProfileChoice[] {
  return [names]
    .flat()
    .flatMap((name) => (typeof name === "string" && name !== "" ? { name, by } : []));
}

function chosenProfiles(
  { profileParam: param }: CompiledTable,
  option: FileContext["profile"],
  layers: readonly Layer[],
): ProfileChoice[] {
  const selections = selectionsOf(param, layers);
  const isFlag = selections.some(
    ({ setting }) => setting.origin.source === "argv" && !setting.isOption,
  );
  if (option?.length && !isFlag) return toChoices(option, "option");
  if (selections.length === 0) return toChoices(param?.spec.default, "default");
  return selections.flatMap(({ name, setting }) => toChoices(name, setting));
}

export function unknownProfile(label: string, name: string, known: readonly string[]): Diagnostic {
  const candidates = suggest(name, known);
  const list = `The profiles are ${listOf(known, "and")}.`;
  const hint =
    known.length === 0
      ? 'None of the config files has "profiles". Add the profile, or do not select one.'
      : `${candidates.length > 0 ? `Did you mean ${listOf(candidates)}? ` : ""}${known[1] === undefined ? `The only profile is ${listOf(known)}.` : list}`;
  return {
    ...error("unknown-profile", `${label}: unknown profile ${quoted(name)}`, hint),
    ...(candidates.length > 0 && { candidates }),
  };
}

type ProfileContext = FileContext & { isOff: boolean };

function failure(
  { name, by }: ProfileChoice,
  known: readonly string[],
  context: ProfileContext,
): Diagnostic[] {
  // A default profile need not exist. With several tables, the caller checks the option.
  if (by === "default" || (by === "option" && context.siblings.length > 0)) return [];
  if (by === "option") return [unknownProfile("profile", name, known)];
  const { param, origin } = by;
  const diagnostic = atSetting(
    param,
    origin,
    unknownProfile(settingLabel(param, origin), name, known),
  );
  // A variable also applies to runs that disable config files, so there it is only a warning.
  return [
    context.isOff && origin.source !== "argv" ? { ...diagnostic, severity: "warning" } : diagnostic,
  ];
}

function unreachableProfile({ name, spec }: Param, origin: Origin): Diagnostic {
  const message = `${containerLabel(origin)}: this profile is never used, because it is not a value of ${name}`;
  const hint = `Rename it to ${listOf((spec.values ?? []).map(String))}.`;
  return { ...warning("unknown-profile", message, hint), origin };
}

export function applyProfiles(
  table: CompiledTable,
  { contents, diagnostics }: ExtendsChain,
  context: ProfileContext,
  higher: readonly Layer[],
): Omit<FileLayers, "files"> {
  const sections = contents.flatMap((content) => content.sections);
  const byProfile = groupBy(
    byPriority(sections.filter(({ command }) => appliesTo(table, command))),
    ({ profile }) => profile,
  );
  const layersOf = (profile?: string): Layer[] =>
    byProfile.get(profile)?.map(({ layer }) => layer) ?? [];
  const plain = layersOf(undefined);
  const profiles = [...new Set(sections.flatMap(({ profile }) => profile ?? []))];
  const wanted = chosenProfiles(table, context.profile, [...higher, ...plain]);
  const highestFirst = [...new Set(wanted.map(({ name }) => name).reverse())];
  // Each value of an enum is valid, and a file that could not be read may have the missing profiles.
  const values = table.profileParam?.spec.values;
  const missing = diagnostics.some(isError)
    ? []
    : wanted.filter(({ name }) => !profiles.includes(name) && !values?.includes(name));
  const unreachable = contents
    .flatMap((content) => content.profileOrigins)
    .filter(
      ({ profile = "" }) => values && !values.includes(profile) && !highestFirst.includes(profile),
    );
  const layers = [
    diagnosticLayer(...missing.flatMap((choice) => failure(choice, profiles, context))),
    diagnosticLayer(
      ...unreachable.map((origin) => unreachableProfile(table.profileParam!, origin)),
    ),
    ...highestFirst.flatMap(layersOf),
    ...sections.flatMap((section) => {
      const isSelected = section.profile === undefined || highestFirst.includes(section.profile);
      if (!isSelected) return unusedLayer(section, "this profile is not selected");
      return appliesTo(table, section.command) ? [] : unusedLayer(section);
    }),
    ...plain,
  ];
  return {
    layers,
    profiles,
    chosen: highestFirst.filter((name) => profiles.includes(name)).reverse(),
  };
}
