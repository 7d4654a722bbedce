import usual from "../vitest.config.js";

export default {
  ...usual,
  test: {
    ...usual.test,
    projects: undefined,
    include: process.env.MUTATION_TESTS.split(" "),
    env: { TEST_QUICK: "1" },
    isolate: false,
  },
};
