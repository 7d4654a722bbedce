// Work that is written once, and done either with waiting or at once. It is a generator, which
// yields each step that has two ways.

interface Ways {
  now(): unknown;
  later(): Promise<unknown>;
}

export type Steps<Value> = Generator<Ways, Value, unknown>;

export function* either<Value>(now: () => Value, later: () => Promise<Value>): Steps<Value> {
  return (yield { now, later }) as Value;
}

export function doNow<Value>(steps: Steps<Value>): Value {
  for (let step = steps.next(); ; ) {
    if (step.done) return step.value;
    let value: unknown;
    try {
      value = step.value.now();
    } catch (thrown) {
      step = steps.throw(thrown);
      continue;
    }
    step = steps.next(value);
  }
}

export async function doLater<Value>(steps: Steps<Value>): Promise<Value> {
  let step = steps.next();
  while (!step.done) {
    step = await step.value.later().then(
      (value) => steps.next(value),
      (thrown) => steps.throw(thrown),
    );
  }
  return step.value;
}
