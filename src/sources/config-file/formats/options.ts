import type { Pipes } from "../../files/read-bytes.js";

export interface LoadOptions {
  /** No message quotes the file, which may hold a secret. */
  discreet?: boolean;
  /** The one key at the top that matters. What others hold is not ours to judge. */
  section?: string | undefined;
  /** A module's key `default` is data, and no default export. */
  keepsDefault?: boolean;
  pipes?: Pipes;
}
