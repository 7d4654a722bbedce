export const MAX_DEPTH = 200;
