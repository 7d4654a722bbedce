import { shellLine } from "../../diagnostics/shell.js";
import { caseBranch } from "./bash.js";
import { functionName, type Offers, type Word } from "./offers.js";

function described(words: readonly Word[]): string {
  return shellLine(
    words.map(({ text, help }) => (help ? `${text}:${help.replaceAll("\\", "\\\\")}` : text)),
  );
}

export function zshScript(offers: Offers): string {
  const name = functionName(offers);
  const { commands, flags, programs } = offers;
  const followers = commands.flatMap(({ text, followers: next }) =>
    next ? `    ${text}:) values=(${shellLine(next)}) ;;` : [],
  );
  const plainNames = programs.filter((program) => /^[\w.+-]+$/.test(program));
  return `#compdef ${plainNames.join(" ")}
${name}() {
  local -a values levels suffix
  local files separator key=\${words[CURRENT-1]}:
  if (( \${words[(ie)--]} < CURRENT )); then
    _files
    return
  fi
  if [[ $PREFIX == -*=* ]]; then
    key=\${PREFIX%%=*}=
    compset -P 1 '*='
  elif [[ $PREFIX == -* ]]; then
    local -a whole=(${described(flags.filter(({ text }) => !text.endsWith("=")))})
    local -a open=(${described(flags.filter(({ text }) => text.endsWith("=")))})
    _describe flag whole -- open -S ''
    return
  fi
  case $key in
${[...offers.values.map((offer) => caseBranch(offer, shellLine)), ...followers].join("\n")}
    *=) ;;
    *) ${commands[0] ? `values=(${described(commands)}); _describe command values; return` : "files=1"} ;;
  esac
  if (( $#levels )); then
    suffix=(-S '')
    compset -P '*:'
    if compset -P 2 '*,'; then
      values=(stdout stderr) files=1
    elif compset -P 1 '*,'; then
      values=("\${levels[@]}")
    fi
  elif [[ -n $separator ]]; then
    compset -P "*\${(b)separator}"
  fi
  local result=1
  compadd "\${suffix[@]}" -a values && result=0
  [[ -n $files ]] && _files && result=0
  return result
}
# From a folder in fpath this file is itself the completion function.
if [[ \${zsh_eval_context[-1]} == loadautofunc ]]; then
  ${name} "$@"
else
  compdef ${name} ${shellLine(programs)}
fi
`;
}
