import type { Loader } from "../../../table/table.js";
import type { Pipes } from "../../files/read-bytes.js";

export interface LoadOptions {
  /** No message quotes the file, which may hold a secret. */
  hasSecrets?: boolean;
  /** The one key at the top that matters. What others hold is not ours to judge. */
  section?: string | undefined;
  /** A module's key `default` is data, and no default export. */
  keepsDefault?: boolean;
  /** A transform follows, which must see a key `default` that the module itself wrote. */
  isTransformed?: boolean;
  /** The table's own reader of this kind of file. */
  loader?: Loader | undefined;
  /** Whether a key is that of a list, a map or a group. */
  isCollectionKey?: (key: string) => boolean;
  /** Each row judges its own value, so a module may hold anything, such as an object that holds itself. */
  isSettings?: boolean;
  pipes?: Pipes;
}
