// A test tree as a runner describes it.

/** A test case, or a suite if it has `children`. The root's name is not part of any path. */
export interface Unit {
  name: string;
  children?: readonly Unit[] | undefined;
  /** Inherited when absent. */
  enabled?: boolean | undefined;
  labels?: readonly string[] | undefined;
  /** The paths of the units that must pass first. */
  dependsOn?: readonly string[] | undefined;
  description?: string | undefined;
  /** This and the fields below only show in DOT. */
  file?: string | undefined;
  line?: number | undefined;
  /** In seconds. */
  timeout?: number | undefined;
  expectedFailures?: number | undefined;
}

type ChildOf<U> = U extends { children?: infer List }
  ? List extends readonly (infer Child)[]
    ? Child
    : never
  : never;

/** `Seen` ends the descent into a type that holds itself. */
type Within<U, Seen = never> = U extends Seen ? never : U | Within<ChildOf<U>, Seen | U>;

/** The type of the cases in a tree, with the caller's own fields. */
export type CaseOf<Root> = Exclude<Within<Root>, { children: readonly unknown[] }>;

const RESERVED = /[:*@+!/,]/g;
const NEEDS_CHANGE = /[:*@+!/,]|^[& ]| $/;

/** A name as filters see it. Boost.Test also drops the "&" of a function's address, and outer blanks. */
export function filterName(name: string): string {
  if (!NEEDS_CHANGE.test(name)) return name;
  let end = name.length;
  while (name[end - 1] === " ") end--;
  return name.slice(0, end).replace(/^&? */, "").replace(RESERVED, "_");
}
