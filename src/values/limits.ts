/** The deepest value or tree that is read, far within what recursion can take. */
export const MAX_DEPTH = 200;
