import type { Loader } from "../../../table/table.js";
import type { Pipes } from "../../files/context.js";

export interface LoadOptions {
  /** The top-level key that contains the settings. Other keys are not checked. */
  section?: string | undefined;
  /** The key `default` is a parameter, not a default export. */
  keepsDefault?: boolean;
  /** A transform will run, and must see a key `default` that the module itself defines. */
  isTransformed?: boolean;
  loader?: Loader | undefined;
  isCollectionKey?: (key: string) => boolean;
  /**
   * Each parameter checks its own value, so a module may export anything, even a circular object.
   */
  isSettings?: boolean;
  /** Returns the argument for an exported function. */
  functionArgument?: (() => unknown) | undefined;
  pipes?: Pipes;
}
