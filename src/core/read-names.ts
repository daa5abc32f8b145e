// A read's name is kept as one number: 4 × a hash of 51 bits, which mates share, plus the read's side.

/** Which read of a pair this is; 0 if it does not say. */
export type Side = 0 | 1 | 2;

export const NO_NAME = 0;

export function sideOf(name: number): Side {
  return (name - 4 * Math.floor(name / 4)) as Side;
}

export function withSide(name: number, side: Side): number {
  return 4 * Math.floor(name / 4) + side;
}

/** The name that this read's mate has. Without a side, that is its own. */
export function mateNameOf(name: number): number {
  const side = sideOf(name);
  return side === 0 ? name : name + 3 - 2 * side;
}
