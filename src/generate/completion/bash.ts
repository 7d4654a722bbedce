import { shellJoin, shellQuote } from "../../diagnostics/shell.js";
import {
  type Completions,
  separateValuePatterns,
  triggerPattern,
  type ValueCompletion,
} from "./candidates.js";
import { functionName, type Program, scopeBranches, shellFunctions } from "./program.js";

/** Bash inserts a candidate literally, so it must already be escaped. */
function escaped(words: readonly string[]): string {
  return shellJoin(words.map((word) => word.replace(/[^\w@%+:,./=\x80-\uffff-]/g, "\\$&")));
}

/** Shared with zsh, as are the next two functions. */
export function caseBranch(
  completion: ValueCompletion,
  list: (words: readonly string[]) => string,
): string {
  const { triggers, values, levels, files, separator } = completion;
  const settings = [
    values.length > 0 && `values=(${list(values)})`,
    levels.length > 0 && `levels=(${list(levels)})`,
    files && "files=1",
    separator && `separator=${shellQuote(separator)}`,
  ];
  return `    ${triggers.map(triggerPattern).join("|")}) ${settings.filter(Boolean).join(" ")} ;;`;
}

/** The body of the loop that finds the current command. */
export function scopeCase(program: Program, word: string): string {
  const actions = { skip: "((i++))", stay: ":" };
  const branches = scopeBranches(program).map(
    ({ patterns, to }) =>
      `      ${patterns.join("|")}) ${typeof to === "number" ? `scope=${to}` : actions[to]} ;;`,
  );
  return `    case $scope/${word}":" in\n${branches.join("\n")}\n    esac`;
}

/** Treats the word as a value of the last flag, if that flag is variadic. */
export function variadicCase({ values }: Completions, flag: string): string {
  const patterns = separateValuePatterns(values.filter(({ isVariadic }) => isVariadic));
  return patterns[0]
    ? `  case ${flag}":" in ${patterns.join("|")}) [[ $key == *: ]] && key=${flag}":" ;; esac\n`
    : "";
}

function scopeFunction(name: string, completions: Completions): string {
  const { commands, positionals } = completions;
  const followers = completions.commands.flatMap(({ text, followers: next }) =>
    next ? `    ${text}:) values=(${escaped(next)}) ;;` : [],
  );
  return `${name}() {
  local i word words=() values=() levels=() files= separator= lead= key flag=
  # Bash cuts words at "=" and ":", so they are joined again.
  for ((i = 0; i <= COMP_CWORD; i++)); do
    word=\${COMP_WORDS[i]}
    if ((i > 1)) && [[ -n $word && ($word == [=:] || \${COMP_WORDS[i-1]} == [=:]) ]]; then
      words[\${#words[@]}-1]+=$word
    else
      words+=("$word")
    fi
  done
  local whole=\${words[\${#words[@]}-1]}
  local typed=$whole kept=\${whole%"$word"}
  [[ $word == [=:] || (-z $word && \${COMP_WORDS[COMP_CWORD-1]} == = && $COMP_LINE != *' ') ]] && kept=$whole
  key=\${words[\${#words[@]}-2]}:
  if [[ -z $word && $key == *=: && $COMP_LINE != *' ' ]]; then
    whole=\${key%:} typed=\${key%:} kept=\${key%:}
  fi
  # Bash 3.2 does not cut the word, yet it too replaces only what follows the last "=" or ":".
  local marks=\${COMP_WORDBREAKS-=:}
  marks=\${marks//[^=:]/}
  if [[ -n $marks && $word == "$whole" && $word != *[\\'\\"]* && $word != *\\\\[=:]* ]]; then
    kept=\${word%"\${word##*[$marks]}"}
  fi
  case $whole in
    -*=*) key=\${whole%%=*}= typed=\${whole#*=} ;;
    -*) key=flags ;;
  esac
  for ((i = 1; i < \${#words[@]} - 1; i++)); do
    [[ \${words[i]} == -- ]] && key=files typed=$whole
    [[ \${words[i]} == -* ]] && flag=\${words[i]}
  done
${variadicCase(completions, "$flag")}  case $key in
    files) files=1 ;;
    flags) values=(${escaped(completions.flags.map(({ text }) => text))}) ;;
${[...completions.values.map((completion) => caseBranch(completion, escaped)), ...followers].join("\n")}
    *=) ;;
    *) values=(${escaped([...commands.map(({ text }) => text), ...positionals.values])}) files=${positionals.files ? 1 : ""} ;;
  esac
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
  lead=\${whole%"$typed"}
  COMPREPLY=()
  for word in "\${values[@]}"; do
    [[ $word == "$typed"* ]] && COMPREPLY+=("$lead$word")
  done
  if [[ -n $files ]]; then
    typed=\${typed//\\\\/}
    while IFS= read -r word; do
      [[ -d \${word/#\\~\\//$HOME/} ]] && word+=/
      printf -v word %q "$word"
      COMPREPLY+=("$lead\${word/#\\\\\\~\\//\\~/}")
    done < <(compgen -f -- "$typed")
  fi
  COMPREPLY=("\${COMPREPLY[@]#"$kept"}")
  [[ \${#COMPREPLY[@]} == 1 && \${COMPREPLY[0]} == *[=/] ]] && compopt -o nospace 2>/dev/null
  return 0
}
`;
}

function dispatcher(name: string, program: Program): string {
  return `${name}() {
  local i scope=0
  for ((i = 1; i < COMP_CWORD; i++)); do
    # Bash cuts --flag=value into three words.
    if [[ \${COMP_WORDS[i+1]} == = ]]; then ((i += 2)); continue; fi
    local word=\${COMP_WORDS[i]}
    while [[ \${COMP_WORDS[i+1]} == : ]] && ((i + 2 < COMP_CWORD)); do word+=:\${COMP_WORDS[i+2]}; ((i += 2)); done
    [[ \${COMP_WORDS[i+1]} == : ]] && break
${scopeCase(program, "$word")}
  done
  ${name}__$scope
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
