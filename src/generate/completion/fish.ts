import {
  type Candidate,
  type Completions,
  separateValuePatterns,
  triggerPattern,
  type ValueCompletion,
} from "./candidates.js";
import { functionName, type Program, scopeBranches, shellFunctions } from "./program.js";

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

function list(words: readonly string[]): string {
  return words.map(quote).join(" ");
}

function printDescribed(words: readonly Candidate[]): string {
  return `printf '%s\\t%s\\n' ${list(words.flatMap(({ text, help }) => [text, help]))}`;
}

function caseBranch({ triggers, values, levels, files, separator }: ValueCompletion): string {
  const lines = [
    `        case ${list(triggers.map(triggerPattern))}`,
    values.length > 0 && `set values ${list(values)}`,
    levels.length > 0 && `set levels ${list(levels)}`,
    files && "set files 1",
    separator && `set separator ${quote(separator)}`,
  ];
  return lines.filter(Boolean).join("\n            ");
}

function variadicSwitch({ values }: Completions): string {
  const patterns = separateValuePatterns(values.filter(({ isVariadic }) => isVariadic));
  if (patterns.length === 0) return "";
  return `    set -l flag (string match -- '-*' $words)[-1]
    switch "$flag:"
        case ${list(patterns)}
            string match -q -- '*:' $key; and set key "$flag:"
    end
`;
}

function scopeFunction(name: string, completions: Completions): string {
  const { commands, flags, positionals } = completions;
  const followers = commands.flatMap(({ text, followers: next }) =>
    next ? `        case ${quote(`${text}:`)}\n            set values ${list(next)}` : [],
  );
  return `function ${name}
    set -l words (commandline -opc)
    set -l whole (commandline -ct | string unescape)
    set -l typed "$whole"
    set -l key "$words[-1]:"
    set -l values
    set -l levels
    set -l files
    set -l separator
    if contains -- -- $words
        set key files
    else if string match -q -- '-*=*' "$whole"
        set -l parts (string split -m 1 -- = "$whole")
        set key "$parts[1]="
        set typed "$parts[2]"
    else if string match -q -- '-*' "$whole"
        ${printDescribed(flags)}
        return
    end
${variadicSwitch(completions)}    switch $key
        case files
            set files 1
${[...completions.values.map(caseBranch), ...followers].join("\n")}
        case '*='
        case '*'
            ${commands[0] ? printDescribed(commands) : ""}
            set values ${list(positionals.values)}
            set files ${positionals.files ? 1 : ""}
    end
    if set -q levels[1]
        set -l fields (string split -m 2 -- , (string split -- : "$typed")[-1])
        set typed "$fields[-1]"
        if set -q fields[3]
            set values stdout stderr
            set files 1
        else if set -q fields[2]
            set values $levels
        end
    else if set -q separator[1]
        set typed (string split -- $separator "$typed")[-1]
    end
    set -l lead (string sub -l (math (string length -- "$whole") - (string length -- "$typed")) -- "$whole")
    if set -q files[1]
        for file in "$typed"*
            test -d "$file"; and set file "$file/"
            set -a values $file
        end
    end
    for value in $values
        printf '%s%s\\n' "$lead" $value
    end
end
`;
}

function dispatcher(name: string, program: Program): string {
  const actions = { skip: "set skip 1", stay: "continue" };
  const branches = scopeBranches(program).map(
    ({ patterns, to }) =>
      `            case ${list(patterns)}\n                ${typeof to === "number" ? `set scope ${to}` : actions[to]}`,
  );
  return `function ${name}
    set -l scope 0
    set -l skip 1
    for word in (commandline -opc)
        if test $skip = 1
            set skip 0
            continue
        end
        switch "$scope/$word:"
${branches.join("\n")}
        end
    end
    ${name}__$scope
end
`;
}

export function fishScript(program: Program): string {
  const name = functionName(program);
  // Fish expands a program's name once more, unless it is escaped.
  const registrations = program.names.map(
    (each) => `complete -c ${quote(each.replace(/[^\w.+-]/g, "\\$&"))} -f -a '(${name})'`,
  );
  return `${shellFunctions(program, scopeFunction, dispatcher)}${registrations.join("\n")}\n`;
}
