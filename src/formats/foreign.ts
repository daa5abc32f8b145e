/** A kind of file that may hold reads, but that another tool must open first. */
export interface ForeignFormat {
  name: string;
  advice: string;
  /** A package is compressed or archived, and may hold anything. */
  holds: 'signal' | 'reads' | 'sheet' | 'package';
}

const BASECALL = 'it holds raw signal, not bases. Basecall it first:';
const SAVE_AS_CSV = 'save the sheet as CSV first';
const unpackWith = (tool: string): string =>
  `unpack it first (${tool} -d FILE), or pipe it in: ${tool} -dc FILE | oligoburst …`;

const SIGNATURES: [RegExp, string, string, ForeignFormat['holds']][] = [
  [/^\x8bPOD\r\n/, 'a POD5 file', `${BASECALL} dorado basecaller hac FOLDER > reads.bam`, 'signal'],
  [
    /^\x89HDF\r\n/,
    'a FAST5 (HDF5) file',
    `${BASECALL} pod5 convert fast5 *.fast5 -o reads.pod5 && dorado basecaller hac reads.pod5 > reads.bam`,
    'signal',
  ],
  [
    /^(BLOW5|#slow5_version)/,
    'a SLOW5 file',
    `${BASECALL} blue-crab s2p FILE -o reads.pod5, then dorado basecaller`,
    'signal',
  ],
  [/^CRAM[^ -~]/, 'a CRAM file', 'convert it first: samtools fastq FILE > reads.fastq', 'reads'],
  [/^NCBI\.sra/, 'an SRA archive', 'convert it first: fasterq-dump FILE', 'reads'],
  [/^PK[^ -~]{2}.*(xl\/|\[Content_Types\]\.xml)/s, 'an Excel workbook (xlsx)', SAVE_AS_CSV, 'sheet'],
  [/^PK[^ -~]{2}.*opendocument\.spreadsheet/s, 'a spreadsheet (ods)', SAVE_AS_CSV, 'sheet'],
  [/^\xd0\xcf.\xe0\xa1\xb1/s, 'an Excel workbook (xls)', SAVE_AS_CSV, 'sheet'],
  [/^PK[^ -~]{2}/, 'a zip archive', 'unpack it first, and give the folder: unzip FILE -d reads', 'package'],
  [/^.{257}ustar[^!-~]/s, 'a tar archive', 'unpack it first, and give the folder: tar -xf FILE', 'package'],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', 'unpack it first, and give the folder: 7z x FILE', 'package'],
  [/^BZh[1-9](1AY&SY|.rE8P)/s, 'compressed with bzip2', unpackWith('bzip2'), 'package'],
  [/^\xfd7zXZ/, 'compressed with xz', unpackWith('xz'), 'package'],
  // pzstd starts with a frame that is to be skipped.
  [/^(P\*M.{9})?\(\xb5\/\xfd/s, 'compressed with zstd', unpackWith('zstd'), 'package'],
];

export function foreignFormatOf(head: Buffer): ForeignFormat | undefined {
  const text = head.toString('latin1');
  const found = SIGNATURES.find(([signature]) => signature.test(text));
  return found && { name: found[1], advice: found[2], holds: found[3] };
}

export function describeForeign(file: string, { name, advice }: ForeignFormat): string {
  return `${file} is ${name}; ${advice}`;
}
