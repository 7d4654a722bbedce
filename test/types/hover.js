// Asks TypeScript's language service what an editor shows when the pointer is over a field.

import { createRequire } from "node:module";
import { join } from "node:path";

/** Parameters and commands have names in upper case, so each key in lower case is a field. */
export const HOVERED_TABLE = `import { defineTable } from "runparams";
defineTable({
  name: "pack",
  envPrefix: "PACK_",
  syntax: "gnu",
  footer: "",
  configParameter: "CONFIG",
  defaultCommand: "BUILD",
  files: { search: "cwd", expand: "all", unknownKeys: "keep" },
  parameters: {
    CONFIG: { type: "path" },
    JOBS: { type: "unsigned", short: "j", default: 1, min: 1, help: "Processes" },
    LIMITS: { sources: ["config-file"], parameters: { LINES: { type: "number", max: 100 } } },
  },
  commands: {
    BUILD: { description: "Build", parameters: { MODE: { type: "enum", values: ["a"], implicit: "a" } }, rules: () => {} },
  },
  rules: () => {},
});
`;

/** Returns each field of `HOVERED_TABLE` with its documentation, using the TypeScript in `cwd`. */
export function hoverTexts(cwd, name) {
  const ts = createRequire(join(cwd, name))("typescript");
  const file = join(cwd, name);
  const service = ts.createLanguageService({
    fileExists: ts.sys.fileExists,
    readFile: ts.sys.readFile,
    getCurrentDirectory: () => cwd,
    getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(ts.sys.readFile(path) ?? ""),
  });
  return Array.from(HOVERED_TABLE.matchAll(/\b([a-z]\w*):/g), ({ 1: field, index }) => [
    field,
    ts.displayPartsToString(service.getQuickInfoAtPosition(file, index)?.documentation),
  ]);
}
