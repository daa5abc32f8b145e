import { InputError, OptionError } from '../core/errors.js';
import { countOf, LETTERS, type SequenceBatch, UNKNOWN_BASE } from '../core/sequences.js';

interface VendorForm {
  product: string;
  shortest: number;
  longest: number;
  /** Where the vendor's documents disagree, the lower of their limits. */
  surelyMade?: number;
  /** The most oligos in a pool, where the sheet says which pool each goes into. */
  largestPool?: number;
  header: string;
  /** `pool` is a number, or empty if there is just one. */
  row(name: string, number: number, pool: string, sequence: string): string;
}

// A name such as "1-2" or "mar1" would turn into a date in a spreadsheet. None with an underscore does.
export const VENDORS = {
  twist: {
    product: 'Twist oligo pools',
    shortest: 20,
    longest: 350,
    surelyMade: 300,
    header: 'name,sequence',
    row: (name, number, _pool, sequence) => `${name}_${number},${sequence}`,
  },
  idt: {
    product: 'IDT oPools',
    shortest: 40,
    longest: 350,
    largestPool: 20_000,
    header: 'Pool name,Sequence',
    // Rows with the same name go into the same tube.
    row: (name, _number, pool, sequence) => `${name}_pool${pool},${sequence}`,
  },
  agilent: {
    product: 'Agilent oligo libraries',
    shortest: 30,
    longest: 230,
    header: 'SequenceName,Sequence,Replication',
    row: (name, number, _pool, sequence) => `${name}_${number},${sequence},1`,
  },
} satisfies Record<string, VendorForm>;

export type Vendor = keyof typeof VENDORS;

const LETTER_CODES = Buffer.from(LETTERS);

/** A vendor's order sheet (CSV). All its oligos are admitted first, and then written. */
export class OrderSheet {
  private readonly form: VendorForm;
  private count = 0;
  private longest = 0;

  /** The oligos are called NAME_1, NAME_2, …, and IDT's pools NAME_pool, or NAME_pool1, NAME_pool2, … */
  constructor(
    vendor: Vendor,
    private readonly name: string = 'oligo',
  ) {
    if (!/^[A-Za-z][\w-]{0,31}$/.test(name)) {
      throw new OptionError(
        `--name must be a letter and up to 31 more letters, digits, "_" or "-", not "${name}"`,
      );
    }
    this.form = VENDORS[vendor];
  }

  get pools(): number {
    return Math.max(1, Math.ceil(this.count / (this.form.largestPool ?? Infinity)));
  }

  /** Set if the vendor may refuse the order after all. */
  get doubt(): string | undefined {
    const { product, longest, surelyMade = longest } = this.form;
    if (this.longest <= surelyMade) return undefined;
    return `oligos of ${this.longest} nt are over the ${surelyMade} nt that some documents give for ${product}; ask before you order`;
  }

  /** Throws at the first oligo that the vendor does not make. */
  admit({ bases, offsets, qualities }: SequenceBatch): void {
    const { product, shortest, longest, surelyMade = longest } = this.form;
    const refusal = (fault: string, advice: string = ''): Error =>
      new InputError(
        `oligo ${this.count} ${fault}${qualities ? '; these look like reads, not designs' : advice}`,
      );
    const unknown = bases.indexOf(UNKNOWN_BASE);
    for (let i = 0; i + 1 < offsets.length; i++) {
      const length = offsets[i + 1] - offsets[i];
      this.count++;
      this.longest = Math.max(this.longest, length);
      if (length < shortest || length > longest) {
        const [fault, remedy] =
          length > longest ? ['long', `${surelyMade} or less`] : ['short', `${shortest} or more`];
        throw refusal(
          `has ${length} nt, too ${fault} for ${product} (${shortest} to ${longest} nt)`,
          `; encode again with --length ${remedy}`,
        );
      }
      if (unknown >= 0 && unknown < offsets[i + 1]) {
        throw refusal(`has a letter other than A, C, G or T at base ${unknown - offsets[i] + 1}`);
      }
    }
  }

  /** Pools are made equal in size, so that equal volumes of them give each oligo the same share. */
  *write(batches: Iterable<SequenceBatch>): Generator<Buffer> {
    const { form, name, count, pools } = this;
    yield Buffer.from(`${form.header}\n`);
    let written = 0;
    for (const batch of batches) {
      const { bases, offsets } = batch;
      const codes = Buffer.allocUnsafe(bases.length);
      for (let at = 0; at < bases.length; at++) codes[at] = LETTER_CODES[bases[at]];
      const letters = codes.toString('latin1');

      let text = '';
      for (let i = 0; i < countOf(batch); i++) {
        const pool = pools > 1 ? `${Math.floor((written * pools) / count) + 1}` : '';
        text += `${form.row(name, ++written, pool, letters.slice(offsets[i], offsets[i + 1]))}\n`;
      }
      yield Buffer.from(text, 'latin1');
    }
  }
}
