const range = (length, make) => Array.from({ length }, (_, index) => make(index)).join(", ");
const ROWS = [
  '{ type: "string" }',
  '{ type: "boolean", default: false }',
  '{ type: "enum", values: ["a", "b"], default: "a" }',
  '{ type: "duration", default: "2s", conflicts: ["rowNumber0"] }',
  '{ type: "path", repeatable: true, merge: true }',
];
const rows = (prefix, count) =>
  `{ ${range(count, (index) => `${prefix}Number${index}: ${ROWS[index % ROWS.length]}`)} }`;

/** A program with a table of 150 parameters, and 10 commands of 10 more each. */
export const LARGE_PROGRAM = `import { type ConfigFile, defineTable, resolveOrExit } from "runparams";
export const table = defineTable({
  name: "large",
  envPrefix: "LARGE_",
  parameters: ${rows("row", 150)},
  commands: { ${range(10, (index) => `c${index}: { parameters: ${rows(`own${index}`, 10)} }`)} },
});
const { command, config } = await resolveOrExit(table);
export const choice: "a" | "b" = command === "c9" ? config.own9Number2 : config.rowNumber147;
export default { row_number3: "1s", own0Number1: true } satisfies ConfigFile<typeof table>;
`;
