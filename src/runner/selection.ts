// What a run is to run: the cases that the settings select, or those in the record.

import type { Binary } from "./binary.js";
import { type Build, openBuild, selectIn } from "./cmake/build.js";
import type { RunContext } from "./context.js";
import { listAll, overridesOf } from "./list/binaries.js";
import { findSources, namedBinaries, type Source } from "./list/find.js";
import { isFlagOrVariable, unexpandedVariables, unusedOverride } from "./plan/overrides/entries.js";
import { planAll, rejectGarbled } from "./plan/plan.js";
import type { RerunRecord, Unpassed } from "./plan/record.js";
import { planRerun, sourcesToRerun } from "./plan/rerun.js";
import { inShard } from "./plan/shards.js";
import type { Settings } from "./settings.js";

export interface Selection {
  binaries: readonly Binary[];
  /** The source of each of those, by its name. */
  sources: ReadonlyMap<string, Source>;
  builds: readonly Build[];
}

/** Warns about each override that applies to nothing, unless the user has narrowed the run. */
function checkOverrides(
  sources: readonly Source[],
  listed: readonly Binary[],
  settings: Settings,
): void {
  const { overrides, origins, report } = settings;
  const namesBinaries = isFlagOrVariable(origins.binaries);
  if (
    [origins.run_test, origins.shard].some(isFlagOrVariable) ||
    (namesBinaries && origins.binaries.overrode[0])
  )
    return;
  const selecting = sources.map((source) => overridesOf(source, settings));
  for (const override of overrides) {
    const selected = listed.filter((_, at) => selecting[at]!.includes(override));
    // The entry may be meant for a binary that was not named this time.
    if (!namesBinaries || selected[0]) report(unusedOverride(override, selected));
  }
}

export async function selectTests(record: RerunRecord, context: RunContext): Promise<Selection> {
  const { settings } = context;
  const { config, origins } = settings;
  /** A run that cannot start must not leave the record of an earlier one in force. */
  const orUnknown = async <T>(sources: readonly Source[], work: () => T): Promise<Awaited<T>> => {
    try {
      return await work();
    } catch (thrown) {
      if (!config.list && !config.rerun_failed)
        for (const source of sources) record.update(source, () => "all");
      throw thrown;
    }
  };
  const isNamed =
    !config.rerun_failed || origins.binaries.source === "argv" || origins.ctest.source === "argv";
  const named = isNamed
    ? await orUnknown(namedBinaries(settings), () => findSources(settings))
    : undefined;
  const recorded = config.rerun_failed ? sourcesToRerun(record, named, settings) : undefined;
  const all = [...(recorded?.keys() ?? named!)];
  const files = all.filter(({ args }) => !args);
  const sources = new Map(files.map((source) => [source.name, source]));
  const listed = await orUnknown(files, () => listAll(files, context));
  const unpassedOf = ({ name }: Binary): Unpassed | undefined => {
    const tests = recorded!.get(sources.get(name)!)!;
    return tests === "all" ? tests : tests.get(name);
  };
  let binaries: readonly Binary[] = [];
  if (listed[0])
    binaries = recorded
      ? planRerun(listed, unpassedOf, settings)
      : inShard(planAll(listed, settings), settings);
  binaries.forEach(rejectGarbled);
  settings.report(settings.overrides.flatMap(unexpandedVariables));
  if (listed[0] && !recorded) checkOverrides(files, listed, settings);
  const builds: Build[] = [];
  for (const source of all.filter(({ args }) => args)) {
    const tests = recorded?.get(source);
    builds.push(
      await selectIn(
        await orUnknown([source], () => openBuild(source, context)),
        tests === "all" ? undefined : tests,
        context,
      ),
    );
  }
  return { binaries, sources, builds };
}
