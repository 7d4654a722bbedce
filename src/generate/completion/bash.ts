import { shellLine, shellWord } from "../../diagnostics/shell.js";
import { functionName, type Offers, triggerPattern, type ValueOffer } from "./offers.js";

/** Bash puts an offer on the line as it is, so it must be escaped already. */
function escaped(words: readonly string[]): string {
  return shellLine(words.map((word) => word.replace(/[^\w@%+:,./=\x80-\uffff-]/g, "\\$&")));
}

/** One branch of a `case`, which zsh writes the same way. */
export function caseBranch(offer: ValueOffer, list: (words: readonly string[]) => string): string {
  const { triggers, values, levels, files, separator } = offer;
  const settings = [
    values.length > 0 && `values=(${list(values)})`,
    levels.length > 0 && `levels=(${list(levels)})`,
    files && "files=1",
    separator && `separator=${shellWord(separator)}`,
  ];
  return `    ${triggers.map(triggerPattern).join("|")}) ${settings.filter(Boolean).join(" ")} ;;`;
}

export function bashScript(offers: Offers): string {
  const name = functionName(offers);
  const followers = offers.commands.flatMap(({ text, followers: next }) =>
    next ? `    ${text}:) values=(${escaped(next)}) ;;` : [],
  );
  return `${name}() {
  local i word words=() values=() levels=() files= separator= lead= key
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
  case $whole in
    -*=*) key=\${whole%%=*}= typed=\${whole#*=} ;;
    -*) key=flags ;;
  esac
  for ((i = 1; i < \${#words[@]} - 1; i++)); do
    [[ \${words[i]} == -- ]] && key=files typed=$whole
  done
  case $key in
    files) files=1 ;;
    flags) values=(${escaped(offers.flags.map(({ text }) => text))}) ;;
${[...offers.values.map((offer) => caseBranch(offer, escaped)), ...followers].join("\n")}
    *=) ;;
    *) ${offers.commands[0] ? `values=(${escaped(offers.commands.map(({ text }) => text))})` : "files=1"} ;;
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
complete -F ${name} -- ${shellLine(offers.programs)}
`;
}
