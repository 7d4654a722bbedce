import { shellJoin } from "../../diagnostics/shell.js";
import type { Completions } from "./candidates.js";
import { functionName, type Program, shellFunctions } from "./program.js";
import { readArguments, valueBranches } from "./sh.js";

function scopeFunction(name: string, completions: Completions): string {
  const { commands, flags, positionals } = completions;
  return `${name}() {
  case $key in
    files) files=1 ;;
    flags) values=(${shellJoin(flags.map(({ text }) => text))}) ;;
${valueBranches(completions)}
    *=) ;;
    *) values=(${shellJoin([...commands.map(({ text }) => text), ...positionals.values])}) files=${positionals.files ? 1 : ""} ;;
  esac
}
`;
}

/**
 * COMP_WORDS keeps quotes, and is split differently by each version of bash, so the line is read
 * again. `whole` is the argument at the cursor, and `kept` its start, which bash does not replace.
 */
const SPLIT_LINE = `  local line=\${COMP_LINE:0:\${COMP_POINT-\${#COMP_LINE}}} before=() whole= kept= quote= started= i char
  for ((i = 0; i < \${#line}; i++)); do
    char=\${line:i:1}
    if [[ -z $quote && $char == [[:space:]] ]]; then
      [[ -n $started ]] && before+=("$whole")
      whole= kept= started=
      continue
    fi
    if [[ -z $quote && $char == [\\<\\>] ]]; then
      [[ -n $started ]] && before+=("$whole")
      before+=('>') whole= kept= started=
      continue
    fi
    started=1
    if [[ $char == \\\\ && (-z $quote || ($quote == \\" && \${line:i+1:1} == [\\$\\"\\\\$'\\x60'])) ]]; then
      i=$((i + 1))
      whole+=\${line:i:1}
    elif [[ $char == "$quote" ]]; then
      quote= kept=$kept_outside
    elif [[ -z $quote && $char == [\\"\\'] ]]; then
      local kept_outside=$kept
      quote=$char kept=$whole
    else
      whole+=$char
      [[ -z $quote && $char == [=:] && \${COMP_WORDBREAKS-=:} == *$char* ]] && kept=$whole
      [[ -z $quote && $char == @ && $COMP_WORDBREAKS == *@* ]] && kept=\${whole%@}
    fi
  done
  before=("\${before[@]:1}")`;

/** Bash inserts a candidate as it is, so it is escaped for the quote that is open, if any. */
const ADD_CANDIDATE = `  local text=$lead$1 escaped= char i
  text=\${text#"$kept"}
  for ((i = 0; i < \${#text}; i++)); do
    char=\${text:i:1}
    case $quote$char in
      \\'\\') char="'\\\\''" ;;
      \\"[\\$\\"\\\\$'\\x60'] | [][\\ \\!\\"\\#\\$\\&\\'\\(\\)\\*\\;\\<\\>\\?\\\\\\{\\|\\}$'\\x60\\t']) char=\\\\$char ;;
    esac
    escaped+=$char
  done
  COMPREPLY+=("$escaped")`;

function dispatcher(name: string, program: Program): string {
  return `${name}__add() {
${ADD_CANDIDATE}
}
${name}() {
${SPLIT_LINE}
${readArguments(program)}
  local typed=$whole values=() levels=() files= separator=
  if [[ $key != files ]]; then
    case $whole in
      -*=*) key=\${whole%%=*}= typed=\${whole#*=} ;;
      -*) key=flags ;;
    esac
  fi
  if [[ \${#before[@]} != 0 && \${before[\${#before[@]} - 1]} == '>' ]]; then
    files=1 typed=$whole
  else
    ${name}__$scope
  fi
  # Only the shell can expand a variable. It completes files itself if we offer nothing.
  [[ -n $files && $typed == *\\$* ]] && compopt -o default 2>/dev/null
  if ((\${#levels[@]})); then
    typed=\${typed##*:}
    case $typed in
      *,*,*) values=(stdout stderr) files=1 typed=\${typed#*,*,} ;;
      *,*) values=("\${levels[@]}") typed=\${typed#*,} ;;
    esac
    compopt -o nospace 2>/dev/null
  elif [[ -n $separator ]]; then
    typed=\${typed##*"$separator"}
  fi
  local lead=\${whole%"$typed"}
  COMPREPLY=()
  for word in "\${values[@]}"; do
    [[ $word == "$typed"* ]] && ${name}__add "$word"
  done
  if [[ -n $files ]]; then
    local directory=\${typed%"\${typed##*/}"} real
    real=$directory
    [[ $directory == '~/'* ]] && real=$HOME\${directory:1}
    while IFS= read -r word; do
      [[ $directory$word == "$typed"* ]] || continue
      [[ -d $real$word ]] && word+=/
      ${name}__add "$directory$word"
    done < <(CDPATH= builtin cd -- "\${real:-.}" 2>/dev/null && compgen -f)
  fi
  [[ \${#COMPREPLY[@]} == 1 && \${COMPREPLY[0]} == *[=/] ]] && compopt -o nospace 2>/dev/null
  return 0
}
`;
}

export function bashScript(program: Program): string {
  const name = functionName(program);
  const names = shellJoin(program.names);
  return `${shellFunctions(program, scopeFunction, dispatcher)}complete -F ${name} -- ${names}
# Bash 3.2 cannot leave out the space after "=" alone.
type compopt >/dev/null 2>&1 || complete -o nospace -F ${name} -- ${names}
`;
}
