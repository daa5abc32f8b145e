/** A pair of primers as they are ordered. */
export function primerLines({ forward, reverse }: { forward: string; reverse: string }): string[] {
  return [`  forward  5'-${forward}-3'`, `  reverse  5'-${reverse}-3'`];
}
