/** What each entry exports. A name that has been released stays. */
export const EXPORTS = {
  runparams: [
    "defineTable",
    "formatDiagnostics",
    "parse",
    "resolve",
    "resolveOrExit",
    "resolveSync",
  ],
  "runparams/boost": ["boostTest"],
  "runparams/ttb": ["selectTestFunctions", "testToolBox"],
  "runparams/select": ["listContent", "listLabels", "select"],
  "runparams/generate": [
    "completion",
    "envExample",
    "explain",
    "jsonSchema",
    "manPage",
    "markdown",
    "toArgv",
    "toEnv",
  ],
  "runparams/mocha": ["mochaHooks"],
  "runparams/vitest": ["default"],
};
