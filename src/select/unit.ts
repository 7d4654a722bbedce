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
  /** This field and the following ones are only used in the DOT listing. */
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

/** `Seen` stops the recursion for a recursive type. */
type Within<U, Seen = never> = U extends Seen ? never : U | Within<ChildOf<U>, Seen | U>;

/** The type of the cases in a tree, with the caller's own fields. */
export type CaseOf<Root> = Exclude<Within<Root>, { children: readonly unknown[] }>;

const RESERVED = /[:*@+!/,]/g;
const NEEDS_CHANGE = /[:*@+!/,]|^[& ]| $/;

/** The name as filters see it. Boost.Test also drops a leading "&" and surrounding spaces. */
export function filterName(name: string): string {
  if (!NEEDS_CHANGE.test(name)) return name;
  let end = name.length;
  while (name[end - 1] === " ") end--;
  return name.slice(0, end).replace(/^&? */, "").replace(RESERVED, "_");
}
