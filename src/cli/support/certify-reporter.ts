import type { Reporter } from './reporter.js';
import { formatCount } from './units.js';

/** Progress by strands: the bytes are read long before their strands are certified. */
export class CertifyReporter {
  private strands = 0;
  private resalted = 0;
  private total: number | undefined;

  constructor(private readonly reporter: Reporter) {
    reporter.phase('Certifying', undefined, 'strands');
  }

  /** A pack or a pipe shows its size only when it has all been read. */
  expect(total: number): void {
    if (this.total !== undefined) return;
    this.total = total;
    this.reporter.phase('Certifying', this.total - this.strands, 'strands');
  }

  readonly onCertified = (strands: number, resalted: number): void => {
    this.strands += strands;
    this.resalted += resalted;
    this.reporter.advance(strands);
  };

  summary(): string {
    return `Every strand is certified to survive two bursts; ${formatCount(this.resalted)} took another salt for it.`;
  }
}
