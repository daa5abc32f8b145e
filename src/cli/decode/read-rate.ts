/** Reads that come within this many milliseconds of each other are one delivery. */
const DELIVERY = 500;

/** How fast a sequencer gives reads, from the later half of its run. What lay there at the start does not count. */
export class ReadRate {
  /** The reads so far at the end of each delivery. */
  private readonly marks: { time: number; reads: number }[] = [];
  private start: number = 0;
  private opened: number = 0;

  add(count: number, time: number = performance.now()): void {
    const { marks } = this;
    const last = marks.at(-1);
    // A steady stream has no pauses, and is cut into deliveries all the same.
    if (last && time - last.time < DELIVERY && time - this.opened < 10 * DELIVERY) marks.pop();
    else this.opened = time;
    marks.push({ time, reads: (last?.reads ?? 0) + count });
    if (marks.length === 1) this.start = time;
    while (marks.length > 2 && marks[1].time <= (this.start + time) / 2) marks.shift();
  }

  get perMinute(): number | undefined {
    if (this.marks.length < 2) return undefined;
    const [first, last] = [this.marks[0], this.marks.at(-1)!];
    return (60_000 * (last.reads - first.reads)) / (last.time - first.time);
  }
}
