// The inputs of the random tests that docs/boost-differences.md lists.

const BOOLEAN_FLAG = /^(-[dispxcw?]|--version)$/;

const DEPARTURES = [
  // --b is ambiguous to Boost.Test, which also knows --break_exec_path.
  (word) => /^--(no_)?b(=|$)/.test(word),
  // A value that starts with ":" or "=".
  (word) => /^--\w+=[:=]/.test(word),
  (word, next) => BOOLEAN_FLAG.test(word) && next === "--",
  // A flag where a value is missing.
  (word, next) => /^--\w+=$/.test(word) && /^-./.test(next ?? ""),
];

export function isDocumentedDeparture(argv) {
  return argv.some((word, index) => DEPARTURES.some((test) => test(word, argv[index + 1])));
}
