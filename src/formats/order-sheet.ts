import { InputError, OptionError } from '../core/errors.js';
import { countOf, LETTERS, type SequenceBatch } from '../core/sequences.js';

interface VendorForm {
  product: string;
  shortest: number;
  longest: number;
  header: string;
  row(name: string, number: number, sequence: string): string;
}

// A name such as "1-2" or "mar1" would turn into a date in a spreadsheet. None with an underscore does.
export const VENDORS = {
  twist: {
    product: 'Twist oligo pools',
    shortest: 20,
    longest: 300,
    header: 'name,sequence',
    row: (name, number, sequence) => `${name}_${number},${sequence}`,
  },
  idt: {
    product: 'IDT oPools',
    shortest: 40,
    longest: 350,
    header: 'Pool name,Sequence',
    // Rows with the same name go into the same tube.
    row: (name, _number, sequence) => `${name}_pool,${sequence}`,
  },
  agilent: {
    product: 'Agilent oligo libraries',
    shortest: 30,
    longest: 230,
    header: 'SequenceName,Sequence,Replication',
    row: (name, number, sequence) => `${name}_${number},${sequence},1`,
  },
} satisfies Record<string, VendorForm>;

export type Vendor = keyof typeof VENDORS;

const LETTER_CODES = Buffer.from(LETTERS);

export class OrderSheetWriter {
  private readonly form: VendorForm;
  private written = 0;
  private started = false;

  constructor(
    vendor: Vendor,
    private readonly name: string = 'oligo',
  ) {
    if (!Object.hasOwn(VENDORS, vendor)) {
      throw new OptionError(`the vendor must be one of ${Object.keys(VENDORS).join(', ')}, not "${vendor}"`);
    }
    if (!/^[A-Za-z][\w-]{0,31}$/.test(name)) {
      throw new OptionError(
        `--name must be a letter and up to 31 more letters, digits, "_" or "-", not "${name}"`,
      );
    }
    this.form = VENDORS[vendor];
  }

  write(batch: SequenceBatch): Buffer {
    const { bases, offsets } = batch;
    const codes = Buffer.allocUnsafe(bases.length);
    for (let at = 0; at < bases.length; at++) codes[at] = LETTER_CODES[bases[at]];
    const letters = codes.toString('latin1');

    let text = this.started ? '' : `${this.form.header}\n`;
    this.started = true;
    for (let i = 0; i < countOf(batch); i++) {
      const sequence = letters.slice(offsets[i], offsets[i + 1]);
      this.check(sequence, ++this.written);
      text += `${this.form.row(this.name, this.written, sequence)}\n`;
    }
    return Buffer.from(text, 'latin1');
  }

  private check(sequence: string, number: number): void {
    const { product, shortest, longest } = this.form;
    const { length } = sequence;
    if (length < shortest || length > longest) {
      const [fault, remedy] =
        length > longest ? ['long', `${longest} or less`] : ['short', `${shortest} or more`];
      throw new InputError(
        `oligo ${number} has ${length} nt, too ${fault} for ${product} (${shortest} to ${longest} nt); ` +
          `encode again with --length ${remedy}`,
      );
    }
    if (sequence.includes('N')) {
      throw new InputError(
        `oligo ${number} has a letter other than A, C, G or T at base ${sequence.indexOf('N') + 1}`,
      );
    }
  }
}
