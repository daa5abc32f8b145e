import { SpillFile } from '../io/spill.js';
import type { Piece } from './reader.js';

/** Holds back a file's pieces until its last has come, and drops those of a file with a gap. */
export class WholeFiles {
  private held?: { number: number; end: number; lengths: number[]; spill: SpillFile };

  constructor(private readonly tempDir?: string) {}

  *push(piece: Piece): Generator<Piece> {
    const { number, offset, content, isLast } = piece;
    if (offset === 0) {
      this.close();
      this.held = { number, end: 0, lengths: [], spill: new SpillFile(this.tempDir) };
    }
    const { held } = this;
    if (held?.number !== number || held.end !== offset) return this.close();
    if (!isLast) {
      held.spill.append(content);
      held.lengths.push(content.length);
      held.end += content.length;
      return;
    }
    let at = 0;
    for (const length of held.lengths) {
      const earlier = new Uint8Array(length);
      held.spill.read(earlier, at);
      yield { ...piece, offset: at, content: earlier, isLast: false };
      at += length;
    }
    yield piece;
  }

  close(): void {
    this.held?.spill.close();
    this.held = undefined;
  }
}
