// Vitest calls `configureVitest` only on the plugins of projects that run, which excludes a root
// config that lists projects. So we add an empty project just to receive that call.

import type { TestProject, Vitest } from "vitest/node";

/** Unlikely to match a `--project` pattern that is meant for another project. */
const NAME = "~runparams";

export interface ProjectOptions {
  projects?: unknown[] | undefined;
  project?: string | string[] | undefined;
}

function isExclusion(pattern: string): boolean {
  return pattern.startsWith("!");
}

/** Lets our project through a `--project` filter that names others. */
export function admitHookProject(options: ProjectOptions | undefined): void {
  const patterns = [options?.project ?? []].flat();
  if (!options?.projects || patterns.every(isExclusion) || patterns.includes(NAME)) return;
  options.project = [...patterns, NAME];
}

/** Removes our project, so that it is not reported and cannot hide a missing project. */
function removeProject(vitest: Vitest, project: TestProject): void {
  vitest.projects = vitest.projects.filter((each) => each !== project);
  vitest.config.project = [vitest.config.project].flat().filter((pattern) => pattern !== NAME);
  vitest.onClose(() => project.close());
}

export function hookProject(onVitest: (vitest: Vitest) => Promise<void>): object {
  const plugin = {
    name: "runparams:project",
    configureVitest({ vitest, project }: { vitest: Vitest; project: TestProject }): Promise<void> {
      removeProject(vitest, project);
      return onVitest(vitest);
    },
  };
  return { extends: false, plugins: [plugin], test: { name: NAME, include: [] } };
}
