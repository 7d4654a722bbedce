// Reads a config file.

import { basename } from "node:path";
import { levelsOf, ownRows, rootOf } from "../../table/commands.js";
import type { CompiledTable } from "../../table/compile.js";
import { keyTreeOf } from "../../table/keys.js";
import { valueAt } from "../../table/nesting.js";
import { isRecord } from "../../values/value-type.js";
import { FileFault, SETTINGS_LIMITS, sourceFault } from "../files/file-fault.js";
import { type Layer, messageLayer } from "../setting.js";
import { loadDocument } from "./document.js";
import { sectionLayer } from "./layer.js";

async function layerOf(
  table: CompiledTable,
  file: string,
  siblings: readonly CompiledTable[],
): Promise<Layer> {
  const document = await loadDocument(file, SETTINGS_LIMITS, table.hasSecrets);
  const outer = basename(file) === "package.json" ? [table.source.name] : [];
  const value = valueAt(Object(document.value), { path: outer });
  if (
    value === undefined ||
    document.value === undefined ||
    document.value === null ||
    value === null
  )
    return messageLayer();
  if (!isRecord(value)) {
    const hint = 'Write an object of parameters: "name": value in JSON, name: value in YAML.';
    throw new FileFault(
      "file-syntax",
      "a config must be an object",
      hint,
      document.placesOf([outer])[0]?.line ?? 1,
    );
  }
  const { $schema: _schema, ...data } = value;
  const others = [...levelsOf(rootOf(table)), ...siblings]
    .filter((other) => other !== table)
    .map((other) => keyTreeOf(ownRows(other)));
  const layer = sectionLayer(table, { file, document, outer, data }, keyTreeOf(table.rows), others);
  return document.warning
    ? { ...layer, diagnostics: [document.warning, ...layer.diagnostics] }
    : layer;
}

/** `siblings` are other tables whose keys may stand in the same file. */
export async function readConfigFile(
  table: CompiledTable,
  file: string,
  siblings: readonly CompiledTable[],
): Promise<Layer> {
  try {
    return await layerOf(table, file, siblings);
  } catch (thrown) {
    return messageLayer(sourceFault("config-file", file, thrown));
  }
}
