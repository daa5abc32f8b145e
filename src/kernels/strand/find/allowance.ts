// What a search may still spend.

/** A chance of passing a wrong strand. */
export let risk: f64 = 0;
/** Steps of about a nanosecond. They are counted, not timed, so that results are the same everywhere. */
export let work: i32 = 0;

export function allow(newRisk: f64, newWork: i32): void {
  risk = newRisk;
  work = newWork;
}

/** The chance that a wrong word passes a check of so many bits. */
export function chanceOf(bits: i32): f64 {
  return reinterpret<f64>(u64(1023 - bits) << 52);
}

/** Pays for trying words that leave so many bits of the check unused. False if too little is left. */
export function takeRisk(bits: i32): bool {
  if (chanceOf(bits) > risk) return false;
  risk -= chanceOf(bits);
  return true;
}

export function spend(steps: i32): void {
  work -= steps;
}

export function riskLeft(): f64 {
  return risk;
}

export function workLeft(): i32 {
  return work;
}
