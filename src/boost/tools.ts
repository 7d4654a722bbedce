// The programs that run many test binaries, each of which would get the same settings.

import { basename } from "../system/builtins.js";

const TOOLS =
  /^(ctest|cmake|[gn]?make|ninja|meson|b2|bjam|scons|bazel|msbuild|xcodebuild|xargs|parallel)(\.exe)?$/i;

/** The name of such a tool in a command, also behind a wrapper or in the line of `sh -c`. */
export function toolIn(command: readonly string[]): string | undefined {
  const words = command.flatMap((word, index) => {
    const before = command[index - 1] ?? "";
    if (before === "-t") return [];
    return /^-\w*c$/.test(before) ? word.split(/[\s;&|]+/) : word;
  });
  return words.map((word) => basename(word)).find((name) => TOOLS.test(name));
}
