// Presses Tab in real shells. bash and zsh run on a terminal that zsh's zpty provides.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { lines, run } from "../support/processes.js";

// After Tab, a key that is bound to this prints the line as it then stands.
const STARTS = {
  bash: [
    "bash --norc --noprofile -i",
    `source ./script; show() { printf '\\n%s<%s>END\\n' LINE "$READLINE_LINE"; READLINE_LINE=; }; bind -x '"\\C-t": show'`,
  ],
  zsh: [
    "zsh -f -i",
    `autoload -Uz compinit; compinit -u -D; source ./script; unsetopt automenu; show() { printf '\\n%s<%s>END\\n' LINE "$BUFFER"; BUFFER=; }; zle -N show; bindkey -e; bindkey '^T' show`,
  ],
};

const DRIVER = `zmodload zsh/zpty
zpty shell $1
zpty -w shell "$2; echo READY\\$((1+1))"
zpty -r shell out '*READY2*'
shift 2
for line in "$@"; do
  sleep 0.1
  zpty -w -n shell "$line"$'\\t\\C-t'
  zpty -r shell out '*>END*'
  print -r -- "$out"
done
zpty -d shell`;

/** Each line as one Tab leaves it. Only for bash and zsh. */
export function afterTab(shell, script, typed, cwd) {
  writeFileSync(join(cwd, "script"), script);
  const { stdout } = run(
    "timeout",
    ["120", "zsh", "-f", "-c", DRIVER, "driver", ...STARTS[shell], ...typed],
    { cwd, env: { TERM: "xterm", LANG: "C.UTF-8" } },
  );
  return Array.from(stdout.matchAll(/LINE<(.*)>END/g), ([, line]) => line);
}

/** What fish offers for each line. */
export function fishOffers(script, typed, cwd) {
  writeFileSync(join(cwd, "script"), script);
  return typed.map((line) => {
    const { stdout, stderr } = run(
      "fish",
      ["--no-config", "-c", "source ./script; complete -C $argv[1]", "--", line],
      { cwd },
    );
    return lines(stdout + stderr);
  });
}
