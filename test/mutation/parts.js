// The code that decides a result, and the tests that must notice a change in it. Stryker cannot see
// into another process, so these tests call the code directly.

/** `source` is relative to src/ and `tests` to test/, both without the extension. */
export const PARTS = {
  verdict: {
    source: ["runner/results/{verdict,history}"],
    tests: ["runner/results/{verdict,history}"],
  },
  "rerun-record": { source: ["runner/plan/record"], tests: ["runner/plan/record"] },
  precedence: {
    source: ["config/resolve/{precedence,exclusive}"],
    tests: ["config/resolve/precedence", "config/table/{exclusive,merge,nullable,parameters}"],
  },
  masking: {
    source: ["config/resolve/secrets", "config/diagnostics/masking", "config/resolve/format"],
    tests: ["config/resolve/{masking,secrets,format}"],
  },
  "file-search": {
    source: ["config/sources/files/{search,names,directories,unread-files}"],
    tests: ["config/sources/{search,file-options,custom-files}"],
  },
  "value-types": {
    source: [
      "config/values/{boolean,custom,enum,filters,filter-syntax,json,loggers,map,number,string,standard-schema}",
    ],
    tests: ["config/values/!(patterns)"],
  },
};
