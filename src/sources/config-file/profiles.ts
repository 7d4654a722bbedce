// Chooses a profile, and puts its settings above the plain keys of all config files.

import { type Diagnostic, error, isError } from "../../diagnostics/diagnostic.js";
import { meant } from "../../diagnostics/suggest.js";
import { listed, quoted } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import type { FileFindings, FileRequest } from "../files/request.js";
import { type Layer, messageLayer, placeOf, type Setting, winningSetting } from "../setting.js";
import type { Chain } from "./chain.js";

interface Wish {
  name: unknown;
  /** Who wants it: a setting, the `profile` option, or the default of the table's row. */
  by: Setting | "option" | "default";
}

function wishOf(table: CompiledTable, option: string | undefined, layers: readonly Layer[]): Wish {
  const { profileParameter } = table.source;
  const spec = table.byName.get(profileParameter ?? "")?.spec;
  const setting = winningSetting(layers, profileParameter);
  if (option && setting?.origin.source !== "argv") return { name: option, by: "option" };
  if (!setting) return { name: spec?.default, by: "default" };
  const name = setting.isNegation ? spec?.negated : (setting.text ?? spec?.implicit);
  return { name: setting.fault ? undefined : name, by: setting };
}

/** `place` is where the name was given. */
export function unknownProfile(place: string, name: string, known: readonly string[]): Diagnostic {
  const candidates = meant(name, known);
  const list = `The profiles are ${listed(known, "and")}.`;
  const hint =
    known.length === 0
      ? 'No config file that was read has "profiles". Add it there, or choose none.'
      : `${candidates.length > 0 ? `Write ${listed(candidates)}. ` : ""}${known[1] === undefined ? `The only profile is ${listed(known)}.` : list}`;
  return {
    ...error("unknown-profile", `${place}: ${quoted(name)} is not a profile`, hint),
    ...(candidates.length > 0 && { candidates }),
  };
}

type Request = FileRequest & { isOff: boolean };

function refusal(
  { by }: Wish,
  name: string,
  known: readonly string[],
  request: Request,
): Diagnostic[] {
  // A default holds where a project has such a profile. Several tables need it only once between them.
  if (by === "default" || (by === "option" && request.siblings.length > 0)) return [];
  if (by === "option") return [unknownProfile("profile", name, known)];
  const { row, origin } = by;
  const diagnostic = {
    ...unknownProfile(placeOf(row, origin), name, known),
    parameter: row.name,
    origin,
  };
  // A variable is there for all runs, also for one that turns config files off.
  return [
    request.isOff && origin.source !== "argv" ? { ...diagnostic, severity: "warning" } : diagnostic,
  ];
}

/** A mistake in a profile that is not chosen does no harm today, and would on the day that it is. */
function unchosen({ settings, diagnostics, secrets }: Layer): Layer {
  return {
    secrets,
    settings: [],
    unused: settings,
    diagnostics: diagnostics.map((each) => ({ ...each, severity: "warning" })),
  };
}

export function applyProfile(
  table: CompiledTable,
  { contents, diagnostics }: Chain,
  request: Request,
  higher: readonly Layer[],
): Omit<FileFindings, "files"> {
  const plain = contents.map((content) => content.plain);
  const all = contents.flatMap((content) => [...content.profiles]);
  const profiles = [...new Set(all.map(([name]) => name))];
  const wish = wishOf(table, request.profile, [...higher, ...plain]);
  const name = typeof wish.name === "string" && wish.name !== "" ? wish.name : undefined;
  const layers = [
    ...all.map(([each, layer]) => (each === name ? layer : unchosen(layer))),
    ...plain,
  ];
  if (name === undefined) return { layers, profiles };
  if (profiles.includes(name)) return { layers, profiles, profile: name };
  // A file that could not be read may hold it.
  const mistakes = diagnostics.some(isError) ? [] : refusal(wish, name, profiles, request);
  return { layers: [messageLayer(...mistakes), ...layers], profiles };
}
