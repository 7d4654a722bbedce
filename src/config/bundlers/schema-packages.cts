// Loads the validator of JSON Schemas in a bundle. Bundlers follow only a `require` of a fixed name.

export = {
  ajv: () => require("ajv"),
  "ajv/dist/2019.js": () => require("ajv/dist/2019.js"),
  "ajv/dist/2020.js": () => require("ajv/dist/2020.js"),
  "ajv-formats": () => require("ajv-formats"),
  "ajv-formats/dist/formats.js": () => require("ajv-formats/dist/formats.js"),
} satisfies import("../../system/load.js").Loaders;
