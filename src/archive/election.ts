import type { Codeword } from './reed-solomon.js';

/** Settles each slot of a codeword by the count of reads. A tie leaves the slot missing. */
export class Election {
  /** The reads behind the first shard that was proposed for each slot. */
  private readonly votes: Float64Array;
  /** The other shards proposed for a slot, as text, with their reads. */
  private readonly rivals = new Map<number, Map<string, number>>();
  private readonly shards: Uint16Array;
  private readonly words: number;

  constructor(private readonly codeword: Codeword) {
    this.votes = new Float64Array(codeword.data + codeword.parity);
    this.shards = new Uint16Array(codeword.shards.buffer);
    this.words = codeword.width / 2;
  }

  /** Counts `reads` for the shard that starts at word `at` of `source`. */
  vote(slot: number, source: Uint16Array, at: number, reads: number): void {
    const { shards, words } = this;
    const held = slot * words;
    let same = 0;
    if (this.votes[slot] === 0) for (; same < words; same++) shards[held + same] = source[at + same];
    while (same < words && shards[held + same] === source[at + same]) same++;
    if (same === words) {
      this.votes[slot] += reads;
      return;
    }
    const rivals = this.rivals.get(slot) ?? new Map<string, number>();
    const text = String.fromCharCode(...source.subarray(at, at + words));
    this.rivals.set(slot, rivals.set(text, (rivals.get(text) ?? 0) + reads));
  }

  /** Writes the winners into the codeword. Returns the reads behind each; 0 where there is none. */
  close(): Float64Array {
    for (const [slot, rivals] of this.rivals) {
      const [[text, most], runnerUp] = [...rivals].sort((a, b) => b[1] - a[1]);
      if (most < this.votes[slot]) continue;
      const tied = most === this.votes[slot] || most === runnerUp?.[1];
      this.votes[slot] = tied ? 0 : most;
      for (let i = 0; i < this.codeword.width / 2; i++)
        this.shards[slot * this.words + i] = text.charCodeAt(i);
    }
    return this.votes;
  }
}

export function missingIn(votes: Float64Array): Uint8Array {
  const missing = new Uint8Array(votes.length);
  for (let slot = 0; slot < votes.length; slot++) missing[slot] = votes[slot] === 0 ? 1 : 0;
  return missing;
}
