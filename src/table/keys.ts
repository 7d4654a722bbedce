// How a config file may spell a row's name.

import type { CompiledTable } from "./compile.js";
import { longNames, type Row } from "./row.js";

function casesOf(name: string): string[] {
  const words = name
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3_$2$4")
    .toLowerCase()
    .split(/[-_.]/);
  const snake = words.join("_");
  const camel = snake.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return [snake, words.join("-"), camel, snake.toUpperCase(), name.toUpperCase()];
}

/** Every key that a config file may have. A name as the table writes it beats another's case. */
export function configKeys({ rows }: CompiledTable): Map<string, Row> {
  const names = rows.flatMap((row) => longNames(row).map((name) => [name, row] as const));
  const keys = new Map(names);
  for (const [name, row] of names) {
    for (const key of casesOf(name)) if (!keys.has(key)) keys.set(key, row);
  }
  return keys;
}
