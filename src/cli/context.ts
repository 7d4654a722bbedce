import type { Diagnostic } from "../config/diagnostics/diagnostic.js";
import type { Environment } from "../system/platform.js";

export interface Context {
  readonly argv: readonly string[];
  readonly env: Environment;
  readonly cwd: string;
  print(text: string): void;
  report(diagnostics: readonly Diagnostic[]): void;
  columns(): number;
  /** Whether `print` may use bold text. */
  usesColor(): boolean;
}
