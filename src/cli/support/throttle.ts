/** Runs the latest of the tasks that it is given, one at a time, with pauses that double from `least` to `most` ms. */
export class Throttle {
  private next?: () => void | Promise<void>;
  private running?: Promise<void>;
  private timer?: NodeJS.Timeout;
  private isResting: boolean = false;
  private isClosed: boolean = false;
  private pause: number;

  constructor(private readonly pauses: { least: number; most: number }) {
    this.pause = pauses.least;
  }

  run(task: () => void | Promise<void>): void {
    this.next = task;
    if (!this.isResting) this.start();
  }

  /** Waits for the task that has begun, and drops any other. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.running;
    clearTimeout(this.timer);
  }

  private start(): void {
    const task = this.isClosed ? undefined : this.next;
    this.next = undefined;
    this.isResting = task !== undefined;
    if (!task) return;
    this.running = (async () => {
      await task();
      this.timer = setTimeout(() => this.start(), this.pause).unref();
      this.pause = Math.min(2 * this.pause, this.pauses.most);
    })();
    // `close` throws it.
    this.running.catch(() => {});
  }
}
