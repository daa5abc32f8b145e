/** A list whose items are overwritten, not made anew, so that work on a read allocates nothing. */
export class Reused<Item> {
  length: number = 0;
  /** Only the first `length` are current. */
  readonly items: Item[] = [];

  constructor(private readonly make: () => Item) {}

  /** The next item, with stale fields for the caller to set. */
  add(): Item {
    if (this.length === this.items.length) this.items.push(this.make());
    return this.items[this.length++];
  }
}
