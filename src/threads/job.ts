/** Work that can go to another thread: a plain function from plain data to plain data. src/bin/worker.ts lists them. */
export interface Job<Input, Output> {
  name: string;
  run(input: Input): Output;
}

export function job<Input, Output>(name: string, run: (input: Input) => Output): Job<Input, Output> {
  return { name, run };
}
