import { shellJoin } from "../../diagnostics/shell.js";
import type { Candidate, Completions } from "./candidates.js";
import { functionName, type Program, shellFunctions } from "./program.js";
import { readArguments, valueBranches } from "./sh.js";

function described(words: readonly Candidate[]): string {
  return shellJoin(
    words.map(
      ({ text, help }) =>
        text.replaceAll(":", "\\:") + (help && `:${help.replaceAll("\\", "\\\\")}`),
    ),
  );
}

function scopeFunction(name: string, completions: Completions): string {
  const { commands, flags, positionals } = completions;

  return `${name}() {
  local -a values levels suffix
  local result=1 files separator
  if [[ $key == files ]]; then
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
${valueBranches(completions)}
    *=) ;;
    *)
      local -a next=(${described(commands)})
      (( $#next )) && _describe command next && result=0
      values=(${shellJoin(positionals.values)}) files=${positionals.files ? 1 : ""} ;;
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
  compadd "\${suffix[@]}" -a values && result=0
  [[ -n $files ]] && _files && result=0
  return result
}
`;
}

function dispatcher(name: string, program: Program): string {
  return `${name}() {
  local -a before=("\${(@Q)words[2,CURRENT-1]}")
${readArguments(program)}
  ${name}__$scope
}
`;
}

export function zshScript(program: Program): string {
  const name = functionName(program);
  const programs = program.names;
  return `#compdef ${programs.filter((each) => /^[\w.+-]+$/.test(each)).join(" ")}
${shellFunctions(program, scopeFunction, dispatcher)}# When autoloaded from fpath, this file is the completion function.
if [[ \${zsh_eval_context[-1]} == loadautofunc ]]; then
  ${name} "$@"
else
  compdef ${name} ${shellJoin(programs)}
fi
`;
}
