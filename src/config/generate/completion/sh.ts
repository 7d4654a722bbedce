// The parts of the scripts that bash and zsh share.

import { shellJoin, shellQuote } from "../../diagnostics/shell.js";
import { type Completions, triggerPattern, type ValueCompletion } from "./candidates.js";
import { argumentBranches, type Program } from "./program.js";

function caseBranch({ triggers, values, levels, files, separator }: ValueCompletion): string {
  const settings = [
    values.length > 0 && `values=(${shellJoin(values)})`,
    levels.length > 0 && `levels=(${shellJoin(levels)})`,
    files && "files=1",
    separator && `separator=${shellQuote(separator)}`,
  ];
  return `    ${triggers.map(triggerPattern).join("|")}) ${settings.filter(Boolean).join(" ")} ;;`;
}

/** The branches of a `case` on `$key` that set what a flag or a command takes. */
export function valueBranches({ values, commands }: Completions): string {
  const followers = commands.flatMap(({ text, followers: next }) =>
    next ? `    ${text}:) values=(${shellJoin(next)}) ;;` : [],
  );
  return [...values.map(caseBranch), ...followers].join("\n");
}

const ACTIONS = {
  cluster: `word=-\${word#??}; continue`,
  value: 'key=$word":" list= expects=1',
  variadic: 'key=$word":" list=1',
  attached: `key=\${word%%=*}":" list=1`,
  flag: "key=: list=",
};

/** Reads the arguments in `$before`. Sets `$scope`, and `$key` to what decides the next argument. */
export function readArguments(program: Program): string {
  const branches = argumentBranches(program).map(({ patterns, action }) => {
    const code = typeof action === "number" ? `scope=${action} key=$word":"` : ACTIONS[action];
    return `        ${patterns.join("|")}) ${code} ;;`;
  });
  return `  local word scope=0 key=: list= expects=
  for word in "\${before[@]}"; do
    if [[ -n $expects ]]; then key=: expects=; continue; fi
    if [[ $word == -- ]]; then key=files; break; fi
    if [[ -n $list && $word != -* ]]; then continue; fi
    while :; do
      case $scope/$word":" in
${branches.join("\n")}
        *) key=$word":" ;;
      esac
      break
    done
  done`;
}
