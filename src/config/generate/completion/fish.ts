import {
  type Candidate,
  type Completions,
  triggerPattern,
  type ValueCompletion,
} from "./candidates.js";
import { argumentBranches, functionName, type Program, shellFunctions } from "./program.js";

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

function scopeFunction(name: string, completions: Completions): string {
  const { commands, flags, positionals } = completions;
  const followers = commands.flatMap(({ text, followers: next }) =>
    next ? `        case ${quote(`${text}:`)}\n            set values ${list(next)}` : [],
  );
  return `function ${name} -a key
    set -l token (commandline -ct)
    # An open quote cannot be unescaped, so each way to close it is tried.
    set -l whole (string unescape -- "$token"; or string unescape -- "$token'"; or string unescape -- "$token\\"")
    set -l typed "$whole"
    set -l values
    set -l levels
    set -l files
    set -l separator
    if test "$key" = files
    else if string match -q -- '-*=*' "$whole"
        set -l parts (string split -m 1 -- = "$whole")
        set key "$parts[1]="
        set typed "$parts[2]"
    else if string match -q -- '-*' "$whole"
        ${printDescribed(flags)}
        return
    end
    switch $key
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
    if set -q files[1]; and string match -q -- '*$*' "$token"
        # Only the shell can expand a variable. For an unknown command, it completes files.
        complete -C "__no_such_command $token"
    else if set -q files[1]
        set -l home (string match -q -- '~/*' "$typed"; and echo $HOME)
        set -l start (string replace -r -- '^~/' / "$typed")
        for file in "$home$start"*
            test -d "$file"; and set file "$file/"
            set -a values (string replace -- "$home$start" "$typed" "$file"; or echo "$file")
        end
    end
    for value in $values
        printf '%s%s\\n' "$lead" $value
    end
end
`;
}

const ACTIONS = {
  cluster: "set word -(string sub -s 3 -- $word); continue",
  value: 'set key "$word:"; set list; set expects 1',
  variadic: 'set key "$word:"; set list 1',
  attached: "set key (string split -- = $word)[1]:; set list 1",
  flag: "set key :; set list",
};

function dispatcher(name: string, program: Program): string {
  const branches = argumentBranches(program).map(({ patterns, action }) => {
    const code =
      typeof action === "number" ? `set scope ${action}; set key "$word:"` : ACTIONS[action];
    return `                case ${list(patterns)}\n                    ${code}`;
  });
  return `function ${name}
    set -l scope 0
    set -l key :
    set -l list
    set -l expects 1
    for word in (commandline -opc)
        if set -q expects[1]
            set key :
            set expects
            continue
        else if test "$word" = --
            set key files
            break
        else if set -q list[1]; and not string match -q -- '-*' "$word"
            continue
        end
        while true
            switch "$scope/$word:"
${branches.join("\n")}
                case '*'
                    set key "$word:"
            end
            break
        end
    end
    ${name}__$scope $key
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
