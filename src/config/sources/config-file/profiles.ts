import { groupBy } from "../../../system/collections.js";
import { isError, type Origin } from "../../diagnostics/diagnostic.js";
import { message, quotedName } from "../../diagnostics/message.js";
import { errorProblem } from "../../diagnostics/problem.js";
import { suggest } from "../../diagnostics/suggest.js";
import { listOf } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { Param } from "../../table/param.js";
import type { FileContext, FileLayers } from "../files/context.js";
import { type Selection, selectProfiles } from "../selection.js";
import { type Layer, problemLayer, type SourceProblem } from "../setting.js";
import type { ExtendsChain } from "./extends.js";
import { appliesTo, byPriority, unusedLayer } from "./sections.js";

export function unknownProfile(name: string, known: readonly string[]): SourceProblem {
  const candidates = suggest(name, known);
  const list = `The profiles are ${listOf(known, "and")}.`;
  const hint =
    known.length === 0
      ? 'None of the config files has "profiles". Add the profile, or do not select one.'
      : `${candidates.length > 0 ? `Did you mean ${listOf(candidates)}? ` : ""}${known[1] === undefined ? `The only profile is ${listOf(known)}.` : list}`;
  return {
    ...errorProblem("unknown-profile", message`unknown profile ${quotedName(name)}`, hint),
    ...(candidates.length > 0 && { candidates }),
  };
}

type ProfileContext = FileContext & { isOff: boolean };

function failure(
  { name, by }: Selection & { name: string },
  known: readonly string[],
  context: ProfileContext,
): SourceProblem[] {
  // A default profile need not exist. With several tables, the caller checks the option.
  if (by === "default" || (by === "option" && context.siblings.length > 0)) return [];
  if (by === "option") return [unknownProfile(name, known)];
  const { param, origin } = by;
  const problem = { ...unknownProfile(name, known), param, origin };
  // A variable also applies to runs that disable config files, so there it is only a warning.
  return [
    context.isOff && origin.source !== "argv" ? { ...problem, severity: "warning" } : problem,
  ];
}

/** With an enum, a mistyped name would leave the value that was meant without its settings. */
function mistypedProfile(
  { name, spec }: Param,
  origin: Origin,
  known: readonly string[],
): SourceProblem[] {
  const values = (spec.values ?? []).map(String);
  const meant = suggest(
    origin.profile!,
    values.filter((value) => !known.includes(value)),
  );
  if (values.includes(origin.profile!) || meant.length === 0) return [];
  const cause = `this profile is never used, because it is not a value of ${name}`;
  return [{ ...errorProblem("unknown-profile", cause, `Rename it to ${listOf(meant)}.`), origin }];
}

export function applyProfiles(
  table: CompiledTable,
  { contents, problems }: ExtendsChain,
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
  const wanted = selectProfiles(table, context, [...higher, ...plain]);
  const highestFirst = [...new Set(wanted.map(({ name }) => name).reverse())];
  // Each value of an enum is valid, and a file that could not be read may have the missing profiles.
  const values = table.profileParam?.spec.values;
  const missing =
    table.definition.files?.unknownProfiles === "ignore" || problems.some(isError)
      ? []
      : wanted.filter(({ name }) => !profiles.includes(name) && !values?.includes(name));
  const origins = values ? contents.flatMap((content) => content.profileOrigins) : [];
  const layers = [
    problemLayer(...missing.flatMap((choice) => failure(choice, profiles, context))),
    problemLayer(
      ...origins.flatMap((origin) => mistypedProfile(table.profileParam!, origin, profiles)),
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
