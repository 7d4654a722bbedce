// Vitest calls `configureVitest` only on the plugins of the projects that run, and a root config
// that lists projects is not one of them. So it gets one more project, which is there to be called.

import type { TestProject, Vitest } from "vitest/node";

/** No pattern of `--project` that is meant for another project will match this. */
const NAME = "~runparams";

/** The options of a root config that matter here. */
export interface ProjectOptions {
  projects?: unknown[] | undefined;
  project?: string | string[] | undefined;
}

function isExclusion(pattern: string): boolean {
  return pattern.startsWith("!");
}

/** Lets our project through a `--project` filter that names others. */
export function admitOwnProject(options: ProjectOptions | undefined): void {
  const patterns = [options?.project ?? []].flat();
  if (!options?.projects || patterns.every(isExclusion) || patterns.includes(NAME)) return;
  options.project = [...patterns, NAME];
}

/** Takes our project out again, so that it shows nowhere and cannot stand in for a missing one. */
function removeProject(vitest: Vitest, project: TestProject): void {
  vitest.projects = vitest.projects.filter((each) => each !== project);
  vitest.config.project = [vitest.config.project].flat().filter((pattern) => pattern !== NAME);
  vitest.onClose(() => project.close());
}

export function ownProject(onVitest: (vitest: Vitest) => Promise<void>): object {
  const plugin = {
    name: "runparams:project",
    configureVitest({ vitest, project }: { vitest: Vitest; project: TestProject }): Promise<void> {
      removeProject(vitest, project);
      return onVitest(vitest);
    },
  };
  return { extends: false, plugins: [plugin], test: { name: NAME, include: [] } };
}
