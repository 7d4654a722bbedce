/**
 * The number of cases that a property test generates. `npm test` runs the first tenth of them, and
 * `npm run test:long` runs them all.
 */
export function runs(count) {
  return Number(process.env.TEST_RUNS ?? (process.env.TEST_QUICK ? Math.ceil(count / 10) : count));
}

/** Every fourth case in `npm test`, and all in `npm run test:long`. */
export function thinned(cases) {
  return process.env.TEST_QUICK ? cases.filter((_, index) => index % 4 === 0) : cases;
}
