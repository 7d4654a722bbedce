// Picks our flags out of Mocha's command line, where they stand among Mocha's own and its files.

import { nearest } from "../diagnostics/suggest.js";
import type { CompiledTable } from "../table/compile.js";
import { accepts } from "../table/row.js";
import { looksLikeFlag } from "../table/spelling.js";

/** Mocha's own flags that would pass for ours. Its short flags are all its own. */
const MOCHA_FLAGS = new Set(["color", "help", "version"]);

export function ownFlags({ flags }: CompiledTable, argv: readonly string[]): string[] {
  return argv.flatMap((word, index) => {
    const [, negation, name, equals] = /^--(no[-_])?([^=]{2,})(=?)/.exec(word) ?? [];
    if (name === undefined || MOCHA_FLAGS.has(name)) return [];
    const [row, other] = flags.matching(name);
    // A slip is taken too, so that it gets a message and the run does not go on without it.
    if (!row)
      return nearest(name, flags.names(), 2).some((near) => !MOCHA_FLAGS.has(near)) ? [word] : [];
    // When Mocha starts a second process, it writes --name=value again as two words.
    const next = argv[index + 1];
    const isApart = !equals && !negation && !other && next !== undefined && !looksLikeFlag(next);
    return isApart && (!row.optional || accepts(row, next)) ? [`${word}=${next}`] : [word];
  });
}
