// Lets `resolve` and `resolveSync` share their code. The code is a generator that yields each step
// in a synchronous and an asynchronous form, and `runSync` or `runAsync` picks one.

interface Step {
  sync(): unknown;
  async(): Promise<unknown>;
}

export type Steps<Value> = Generator<Step, Value, unknown>;

export function* syncOrAsync<Value>(sync: () => Value, async: () => Promise<Value>): Steps<Value> {
  return (yield { sync, async }) as Value;
}

export function runSync<Value>(steps: Steps<Value>): Value {
  for (let step = steps.next(); ; ) {
    if (step.done) return step.value;
    let value: unknown;
    try {
      value = step.value.sync();
    } catch (thrown) {
      step = steps.throw(thrown);
      continue;
    }
    step = steps.next(value);
  }
}

export async function runAsync<Value>(steps: Steps<Value>): Promise<Value> {
  let step = steps.next();
  while (!step.done) {
    step = await step.value.async().then(
      (value) => steps.next(value),
      (thrown) => steps.throw(thrown),
    );
  }
  return step.value;
}
