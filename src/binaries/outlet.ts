// Writes to a sink ourselves, where several processes cannot.

import { closeSync, openSync, resolve, writeFileSync } from "../system/builtins.js";
import { pathToOpen } from "../system/files.js";
import { STDERR, STDOUT, write } from "../system/terminal.js";

export interface Outlet {
  write(data: string | Uint8Array): void;
  close(): void;
}

const STREAMS = new Map([
  ["stdout", STDOUT],
  ["/dev/stdout", STDOUT],
  ["stderr", STDERR],
  ["/dev/stderr", STDERR],
]);

/** Empties a file, as Boost.Test does when it starts. */
export function openOutlet(sink: string, cwd: string): Outlet {
  const stream = STREAMS.get(sink);
  const descriptor = stream ?? openSync(pathToOpen(sink, cwd), "w");
  return {
    write: (data) => write(descriptor, data),
    close() {
      if (stream === undefined) closeSync(descriptor);
    },
  };
}

export function writeSink(sink: string, cwd: string, text: string): void {
  const outlet = openOutlet(sink, cwd);
  outlet.write(text);
  outlet.close();
}

/** Creates the file that Boost.Test would pick for a JUNIT logger without a sink, and gives its name. */
export function claimJunitName(moduleName: string, cwd: string): string {
  const stem = moduleName.replace(/[ "/\\:]/g, "_");
  for (let number = -1; ; number++) {
    const name = number < 0 ? `${stem}.xml` : `${stem}_${number}.xml`;
    try {
      writeFileSync(resolve(cwd, name), "", { flag: "wx" });
      return name;
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== "EEXIST") throw thrown;
    }
  }
}
