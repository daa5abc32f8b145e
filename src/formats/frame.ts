// What the reader and the writer of oligo files share. The layout is in proto/oligos.proto.
import { oligoburst } from './generated/oligos.js';

export const { Frame } = oligoburst;
export type Frame = oligoburst.Frame;

export const VERSION = 1;
export const MARKER = 0xf14d5246;
/** The checksum field, with which every message ends: this tag and four bytes. */
export const CHECKSUM_TAG = 0x3d;
export const CHECKSUM_BYTES = 5;
