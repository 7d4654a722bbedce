// Presses Tab in real shells. bash and zsh run on a terminal that zsh's zpty provides.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { lines, run } from "../support/processes.js";

// After Tab, a key that is bound to this prints the line as it then stands. bash would write its
// history after the test has ended, while the folder is being removed.
const STARTS = {
  bash: [
    "bash --norc --noprofile -i",
    `unset HISTFILE; source ./script; show() { printf '\\n%s<%s>END\\n' LINE "$READLINE_LINE"; READLINE_LINE=; }; bind -x '"\\C-t": show'`,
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
    { cwd, env: { HOME: cwd, TERM: "xterm", LANG: "C.UTF-8" } },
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
      { cwd, env: { HOME: cwd } },
    );
    return lines(stdout + stderr);
  });
}

export function powerShell(script, cwd) {
  writeFileSync(join(cwd, "script.ps1"), script);
  const env = { POWERSHELL_TELEMETRY_OPTOUT: "1", POWERSHELL_UPDATECHECK: "Off", LANG: "C.UTF-8" };
  return run("pwsh", ["-NoProfile", "-NonInteractive", "-File", "script.ps1"], { cwd, env });
}

/** The last word of each line, as PowerShell reads it after one Tab. */
export function powerShellWords(script, typed, cwd) {
  writeFileSync(join(cwd, "typed"), typed.join("\n"));
  const { stdout, stderr } = powerShell(
    `${script}
foreach ($line in Get-Content typed) {
  $found = TabExpansion2 $line $line.Length
  $line = $line.Substring(0, $found.ReplacementIndex) + $found.CompletionMatches[0].CompletionText
  $last = [regex]::Match($line, "('([^']|'')*'|[^ '])+$").Value
  if ($last[0] -eq "'") { Invoke-Expression $last } else { $last }
}`,
    cwd,
  );
  return lines(stdout + stderr);
}

/** What the function offers when it gets the words as bash 3.2 sets them, with no compopt. */
export function oldBashOffers(script, typed, cwd) {
  writeFileSync(join(cwd, "script"), script);
  const driver = `enable -n compopt; source ./script
    for COMP_LINE; do
      read -ra COMP_WORDS <<<"$COMP_LINE"
      COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
      spec=$(complete -p "$COMP_WORDS"); spec=\${spec#*-o nospace -F }
      \${spec%% *}; echo "\${COMPREPLY[*]}"
    done`;
  const { stdout, stderr } = run("bash", ["-c", driver, "driver", ...typed], { cwd });
  return lines(stdout + stderr);
}
