import type { Step } from './stage.js';

/** Lets a generator that pulls its inputs serve as a step, to which they are pushed. */
export function generatorStep<In, Out>(
  generate: (inputs: AsyncIterable<In>) => AsyncGenerator<Out>,
): Step<In, Out> {
  const HUNGRY = Symbol('hungry');
  let offered: IteratorResult<In> | undefined;
  let onOffer = (): void => {};
  let onHungry = (): void => {};

  async function* inputs(): AsyncGenerator<In> {
    for (;;) {
      if (!offered) {
        await new Promise<void>((resolve) => {
          onOffer = resolve;
          onHungry();
        });
      }
      const { done, value } = offered!;
      if (done) return;
      offered = undefined;
      yield value;
    }
  }

  const outputs = generate(inputs());
  let pending: Promise<IteratorResult<Out>> | undefined;
  let settle: (result: IteratorResult<Out> | typeof HUNGRY) => void;
  let fail: (error: unknown) => void;

  /** Gives the generator's outputs until it asks for another input. */
  async function* offer(input: IteratorResult<In>): AsyncGenerator<Out> {
    offered = input;
    onOffer();
    for (;;) {
      const result = await new Promise<IteratorResult<Out> | typeof HUNGRY>((resolve, reject) => {
        [settle, fail] = [resolve, reject];
        onHungry = () => resolve(HUNGRY);
        if (pending) return;
        pending = outputs.next();
        pending.then(
          (next) => settle(next),
          (error) => fail(error),
        );
      });
      if (result === HUNGRY) return;
      pending = undefined;
      if (result.done) return;
      yield result.value;
    }
  }

  return {
    push: (value) => offer({ done: false, value }),
    end: () => offer({ done: true, value: undefined }),
    async close() {
      offered = { done: true, value: undefined };
      onOffer();
      await outputs.return(undefined);
    },
  };
}
