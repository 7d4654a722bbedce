// Chooses the profiles, and puts their settings above the plain keys of all config files.

import { type Diagnostic, error, isError } from "../../diagnostics/diagnostic.js";
import { meant } from "../../diagnostics/suggest.js";
import { listed, quoted } from "../../diagnostics/text.js";
import type { CompiledTable } from "../../table/compiled.js";
import { readText } from "../../table/param.js";
import type { FileFindings, FileRequest } from "../files/types.js";
import {
  gathered,
  type Layer,
  messageLayer,
  placeOf,
  type Setting,
  winningSetting,
} from "../setting.js";
import type { Chain } from "./extends.js";

interface Wish {
  name: string;
  /** Who wants it: a setting, the `profile` option, or the default of the table's row. */
  by: Setting | "option" | "default";
}

function wishes(names: unknown, by: Wish["by"]): Wish[] {
  return [names]
    .flat()
    .flatMap((name) => (typeof name === "string" && name !== "" ? { name, by } : []));
}

function namesIn({ row, text, fault, isNegation, isItem }: Setting): unknown {
  if (fault || text === null) return [];
  if (isNegation) return row.spec.negated;
  if (text === undefined) return row.spec.implicit;
  return isItem ? text : readText(row, text, []);
}

function wishesOf(
  table: CompiledTable,
  option: FileRequest["profile"],
  layers: readonly Layer[],
): Wish[] {
  const row = table.byName.get(table.source.profileParameter ?? "");
  const highest = winningSetting(layers, row?.name);
  if (option?.length && highest?.origin.source !== "argv") return wishes(option, "option");
  if (!row || !highest) return wishes(row?.spec.default, "default");
  const rivals = layers
    .map(({ settings }) => settings.filter((each) => each.row === row))
    .filter((own) => own.length > 0);
  const gathers = row.repeatable || (row.list && highest.origin.argument === undefined);
  return (gathers ? gathered(row, rivals) : [highest]).flatMap((setting) =>
    wishes(namesIn(setting), setting),
  );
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

function refusal({ name, by }: Wish, known: readonly string[], request: Request): Diagnostic[] {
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

export function applyProfiles(
  table: CompiledTable,
  { contents, diagnostics }: Chain,
  request: Request,
  higher: readonly Layer[],
): Omit<FileFindings, "files"> {
  const plain = contents.map((content) => content.plain);
  const all = contents.flatMap((content) => [...content.profiles]);
  const profiles = [...new Set(all.map(([name]) => name))];
  const wanted = wishesOf(table, request.profile, [...higher, ...plain]);
  const highestFirst = [...new Set(wanted.map(({ name }) => name).reverse())];
  // A file that could not be read may hold them.
  const missing = diagnostics.some(isError)
    ? []
    : wanted.filter(({ name }) => !profiles.includes(name));
  const layers = [
    messageLayer(...missing.flatMap((wish) => refusal(wish, profiles, request))),
    ...highestFirst.flatMap((name) => all.flatMap(([each, layer]) => (each === name ? layer : []))),
    ...all.flatMap(([name, layer]) => (highestFirst.includes(name) ? [] : unchosen(layer))),
    ...plain,
  ];
  return {
    layers,
    profiles,
    chosen: highestFirst.filter((name) => profiles.includes(name)).reverse(),
  };
}
