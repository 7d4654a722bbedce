import { functionName, type Offers, triggerPattern, type ValueOffer, type Word } from "./offers.js";

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

function list(words: readonly string[]): string {
  return words.map(quote).join(" ");
}

function printDescribed(words: readonly Word[]): string {
  return `printf '%s\\t%s\\n' ${list(words.flatMap(({ text, help }) => [text, help]))}`;
}

function caseBranch({ triggers, values, levels, files, separator }: ValueOffer): string {
  const lines = [
    `        case ${list(triggers.map(triggerPattern))}`,
    values.length > 0 && `set values ${list(values)}`,
    levels.length > 0 && `set levels ${list(levels)}`,
    files && "set files 1",
    separator && `set separator ${quote(separator)}`,
  ];
  return lines.filter(Boolean).join("\n            ");
}

export function fishScript(offers: Offers): string {
  const name = functionName(offers);
  const { commands, flags, programs } = offers;
  const followers = commands.flatMap(({ text, followers: next }) =>
    next ? `        case ${quote(`${text}:`)}\n            set values ${list(next)}` : [],
  );
  // Fish expands a program's name once more, unless it is escaped.
  const registrations = programs.map(
    (program) => `complete -c ${quote(program.replace(/[^\w.+-]/g, "\\$&"))} -f -a '(${name})'`,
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
    switch $key
        case files
            set files 1
${[...offers.values.map(caseBranch), ...followers].join("\n")}
        case '*='
        case '*'
            ${commands[0] ? printDescribed(commands) : "set files 1"}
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
${registrations.join("\n")}
`;
}
