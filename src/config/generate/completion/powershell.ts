import { powerShellQuote as text } from "../../diagnostics/shell.js";
import {
  type Candidate,
  type Completions,
  triggerPattern,
  type ValueCompletion,
} from "./candidates.js";
import { argumentBranches, type Program } from "./program.js";

function list(words: readonly string[]): string {
  return `@(${words.map(text).join(", ")})`;
}

function described(words: readonly Candidate[]): string {
  return `@(${words.map((word) => `@{ Text = ${text(word.text)}; Help = ${text(word.help)} }`).join(", ")})`;
}

function completion(
  patterns: readonly string[],
  { values = [], levels = [], files, separator = "" }: Partial<ValueCompletion>,
): string {
  return `@{ Patterns = ${list(patterns)}; Choices = ${list(values)}; Levels = ${list(levels)}; Files = $${Boolean(files)}; Separator = ${text(separator)} }`;
}

function scope({ commands, flags, values, positionals }: Completions): string {
  const completions = [
    ...values.map((each) => completion(each.triggers.map(triggerPattern), each)),
    ...commands.flatMap(({ text: name, followers }) =>
      followers ? completion([`${name}:`], { values: [...followers] }) : [],
    ),
    completion(["*="], {}),
  ];
  return `    @{
      Flags = ${described(flags)}
      Commands = ${described(commands)}
      Words = ${completion([], positionals)}
      Offers = @(
        ${completions.join("\n        ")}
      )
    }`;
}

export function powerShellScript(program: Program): string {
  const branches = argumentBranches(program);
  return `Register-ArgumentCompleter -Native -CommandName ${list(program.names)} -ScriptBlock {
  param($replaced, $command, $cursor)
  $scopes = @(
${program.scopes.map(scope).join("\n")}
  )
  $moves = @(
    ${branches.map(({ patterns, action }) => `@{ Patterns = ${list(patterns)}; Action = '${action}' }`).join("\n    ")}
  )
  function Find-Entry($entries, $key) {
    foreach ($entry in $entries) { foreach ($pattern in $entry.Patterns) { if ($key -clike $pattern) { return $entry } } }
  }
  # PowerShell cuts a word at its commas, so the line is read again.
  $length = $cursor - $command.Extent.StartOffset
  $line = $command.Extent.Text.PadRight($length).Substring(0, $length)
  $raw = @([regex]::Matches($line, '(?:''[^'']*''?|"[^"]*"?|[^\\s''"])+|(?<=\\s)$') | ForEach-Object Value)
  $words = @($raw | ForEach-Object { [regex]::Replace($_, '''([^'']*)''?|"([^"]*)"?', '$1$2') })
  $whole = $words[-1]
  $before = @($words | Select-Object -First ($words.Count - 1))
  $at, $key, $inList = 0, ':', $false
  for ($i = 1; $i -lt $before.Count; $i++) {
    $word = $before[$i]
    if ($word -eq '--') { $key = 'files'; break }
    if ($inList -and -not $word.StartsWith('-')) { continue }
    while (($action = (Find-Entry $moves "$at/$($word):").Action) -eq 'cluster') { $word = '-' + $word.Substring(2) }
    $key = ($word -replace '=.*') + ':'
    $inList = $action -in 'variadic', 'attached'
    if ($action -eq 'flag' -or ($action -eq 'value' -and ++$i -lt $before.Count)) { $key = ':' }
    if ($action -match '^\\d') { $at = [int]$action }
  }
  $scope = $scopes[$at]
  $typed = $whole
  $named = @()
  $offer = @{}
  if ($key -eq 'files') {
    $offer = @{ Files = $true }
  } elseif ($whole -match '^(-[^=]*=)(.*)') {
    $typed = $Matches[2]
    $offer = Find-Entry $scope.Offers $Matches[1]
  } elseif ($whole.StartsWith('-')) {
    $named = $scope.Flags
  } elseif (-not ($offer = Find-Entry $scope.Offers $key)) {
    $named = $scope.Commands
    $offer = $scope.Words
  }
  $values = @($offer['Choices'] | Where-Object { $_ })
  $files = $offer['Files']
  if ($offer['Levels']) {
    $fields = @(($typed -split ':(?![/\\\\])')[-1] -split ',', 3)
    $typed = $fields[-1]
    if ($fields.Count -eq 2) { $values = $offer['Levels'] }
    if ($fields.Count -eq 3) { $values = 'stdout', 'stderr'; $files = $true }
  } elseif ($offer['Separator']) {
    $typed = ($typed -split [regex]::Escape($offer['Separator']))[-1]
  }
  if ($files) {
    $folder = $typed -replace '[^/\\\\]*$'
    $entries = Get-ChildItem -LiteralPath $(if ($folder) { $folder } else { '.' }) -ErrorAction Ignore
    $values += @($entries | ForEach-Object { $folder + $_.Name + $(if ($_.PSIsContainer) { '/' }) })
  }
  # Of a word with commas and no quotes, only the last piece is replaced.
  $kept = if ($raw[-1] -match '^[''"]') { 0 } else { [Math]::Max(0, $whole.Length - $replaced.Length) }
  $lead = $whole.Substring(0, $whole.Length - $typed.Length)
  foreach ($word in @($named) + @($values | ForEach-Object { @{ Text = $_; Help = '' } })) {
    if (-not $word.Text.StartsWith($typed, [StringComparison]::Ordinal)) { continue }
    $new = ($lead + $word.Text).Substring($kept)
    if ($new -notmatch '^[\\w+:./\\\\=-]+$') { $new = "'" + ($new -replace '[''\\u2018-\\u201b]', '$0$0') + "'" }
    $help = if ($word.Help) { $word.Help } else { $word.Text }
    [System.Management.Automation.CompletionResult]::new($new, $word.Text, 'ParameterValue', $help)
  }
}
`;
}
