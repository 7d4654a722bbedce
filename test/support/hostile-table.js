// A table whose texts are syntax in roff, in a .env file or in a terminal.

export const HOSTILE = [
  ".SH INJECTED",
  "'ex",
  '\\fBbold\\n(.l \\" comment',
  "a `b` 'c' \"d\" ^~ --e",
  "MY_INJECTED=1",
  "café → ok",
  "x".repeat(200),
];
const text = `${HOSTILE.join("\n")}\rMY_INJECTED=2\u2028MY_INJECTED=3\x1b[31m`;

export const hostileTable = {
  name: "my",
  envPrefix: "MY_",
  version: '1.0 "beta"',
  description: text,
  details: `${text}\n\n${text}`,
  footer: text,
  examples: [{ command: text, help: text }],
  argumentsVariable: "MY_OPTIONS",
  parameters: {
    injected: { type: "string", hidden: true },
    text: {
      type: "string",
      help: text,
      details: text,
      default: text,
      group: text,
      deprecated: text,
    },
    choice: { type: "enum", values: [text, "b"], placeholder: ".so /etc/passwd" },
    token: { type: "string", secret: true, default: "hunter2", envFromFile: true },
  },
  commands: {
    build: { description: text, parameters: { word: { type: "string", positional: true } } },
  },
};
