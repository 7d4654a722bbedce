import { load } from "../../../system/load.js";

type Exports = typeof import("../readers.js");

export function loadReaders(): Exports["readers"] {
  return load<Exports>("./shared-readers.js").readers;
}
