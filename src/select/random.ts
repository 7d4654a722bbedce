// glibc's srand() and rand(), so that a seed replays the order of a Linux binary.

/** An additive generator: each number is the sum of those 3 and 31 places back. */
export function glibcRandom(seed: number): () => number {
  const state = new Int32Array(31);
  state[0] = seed || 1;
  for (let index = 1; index < 31; index++) {
    const remainder = (16807 * state[index - 1]!) % 2147483647;
    state[index] = remainder < 0 ? remainder + 2147483647 : remainder;
  }
  let rear = 0;
  const next = (): number => {
    const front = (rear + 3) % 31;
    state[front] = state[front]! + state[rear]!;
    rear = (rear + 1) % 31;
    // rand() gives the upper 31 bits.
    return state[front] >>> 1;
  };
  for (let discarded = 0; discarded < 310; discarded++) next();
  return next;
}

/**
 * Resolves `random` to a seed. A seed from the clock is never 0 or 1, which have other meanings.
 */
export function seedOf(random: number): number {
  return random === 1 ? 2 + (Date.now() % (2 ** 31 - 2)) : random;
}
