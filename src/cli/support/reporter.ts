import { writeSync } from 'node:fs';
import { onInterrupt } from './interrupt.js';
import { isTerminal } from './terminal.js';
import { formatBytes, formatCount, formatDuration } from './units.js';

/** Where a reporter writes. */
export interface Screen {
  write(text: string): void;
  /** Undefined unless it is a terminal that can redraw a line. */
  columns(): number | undefined;
  colour: boolean;
}

interface Phase {
  label: string;
  unit: string;
  total?: number;
  done: number;
  started: number;
}

const REDRAW_MS = 200;
const BAR_WIDTH = 20;
const CLEAR_LINE = '\r\x1b[K';
const COLOURS = { yellow: 33, cyan: 36 };

function standardError(): Screen {
  const live = isTerminal(2) && process.env.TERM !== 'dumb';
  return {
    write(text) {
      try {
        writeSync(2, text);
      } catch (error) {
        // A full pipe is waited for. A closed one is no reason to stop the work.
        if ((error as NodeJS.ErrnoException).code === 'EAGAIN') process.stderr.write(text);
      }
    },
    columns: () => (live ? process.stderr.columns || 80 : undefined),
    colour: live && !process.env.NO_COLOR,
  };
}

/** All that a command says on standard error. Progress shows on a terminal only; `quiet` leaves the warnings. */
export class Reporter {
  private current: Phase | undefined;
  private lastDrawn = 0;
  private isDrawn = false;
  private stopWatching: (() => void) | undefined;

  constructor(
    private readonly options: { quiet?: boolean } = {},
    private readonly screen: Screen = standardError(),
  ) {}

  /** Whether a line can be drawn over. */
  get isLive(): boolean {
    return this.screen.columns() !== undefined;
  }

  /** Shows a line in place of the progress. */
  status(line: string): void {
    this.phase(line);
  }

  /** Starts a new stretch of work, of `total` units if that is known. A unit is "bytes" or a plural noun. */
  phase(label: string, total?: number, unit: string = 'bytes'): void {
    if (this.options.quiet || !this.isLive) return;
    this.current = { label, unit, total, done: 0, started: performance.now() };
    if (this.stopWatching) return;
    this.lastDrawn = this.current.started;
    const timer = setInterval(() => this.advance(0), REDRAW_MS).unref();
    const forget = onInterrupt(() => this.clear());
    this.stopWatching = () => {
      clearInterval(timer);
      forget();
    };
  }

  readonly advance = (amount: number): void => {
    if (!this.current) return;
    this.current.done += amount;
    if (performance.now() - this.lastDrawn >= REDRAW_MS) this.draw(this.current);
  };

  /** Prints even when quiet. */
  readonly print = (line: string): void => {
    this.clear();
    this.screen.write(`${line}\n`);
  };

  readonly warn = (message: string): void =>
    this.print(`oligoburst: ${this.paint('warning:', 'yellow')} ${message}`);

  readonly note = (message: string): void => {
    if (!this.options.quiet) this.print(message);
  };

  /** Ends the progress, and prints the lines that close a run. */
  summary(...lines: string[]): void {
    this.stop();
    lines.forEach(this.note);
  }

  /** Takes the progress off the screen. Call it in a `finally`, so that an error gets a clean line. */
  stop(): void {
    this.clear();
    this.stopWatching?.();
    this.current = this.stopWatching = undefined;
  }

  private clear(): void {
    if (this.isDrawn) this.screen.write(CLEAR_LINE);
    this.isDrawn = false;
  }

  private draw({ label, unit, total, done, started }: Phase): void {
    this.lastDrawn = performance.now();
    const rate = (1000 * done) / Math.max(1, this.lastDrawn - started);
    const amount = (value: number): string =>
      unit === 'bytes' ? formatBytes(value) : `${formatCount(value)} ${unit}`;
    const share = total ? Math.min(1, done / total) : undefined;
    const figures = [
      share !== undefined && `${Math.floor(100 * share)}%`,
      done > 0 && `${amount(done)}  ${amount(rate)}/s`,
      total && done > 0 && done < total && `${formatDuration((total - done) / rate)} left`,
    ]
      .filter(Boolean)
      .join('  ');

    // A line that wraps cannot be drawn over.
    const room = this.screen.columns()! - 1;
    const text = `${label}  ${figures}`;
    const filled = Math.round(BAR_WIDTH * (share ?? 0));
    const bar = `[${this.paint('='.repeat(filled), 'cyan')}${' '.repeat(BAR_WIDTH - filled)}]`;
    const hasBar = share !== undefined && text.length + BAR_WIDTH + 3 <= room;
    this.screen.write(CLEAR_LINE + (hasBar ? `${label}  ${bar} ${figures}` : text.slice(0, room)));
    this.isDrawn = true;
  }

  private paint(text: string, colour: keyof typeof COLOURS): string {
    return this.screen.colour ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
  }
}
