/** A kind of file that may hold reads, but that another tool must open first. */
export interface ForeignFormat {
  name: string;
  advice: string;
}

const BASECALL = 'it holds raw signal, not bases. Basecall it first:';
const SAVE_AS_CSV = 'save the sheet as CSV first';

const SIGNATURES: [RegExp, string, string][] = [
  [/^\x8bPOD\r\n/, 'a POD5 file', `${BASECALL} dorado basecaller hac FOLDER > reads.bam`],
  [
    /^\x89HDF\r\n/,
    'a FAST5 (HDF5) file',
    `${BASECALL} pod5 convert fast5 *.fast5 -o reads.pod5 && dorado basecaller hac reads.pod5 > reads.bam`,
  ],
  [
    /^(BLOW5|#slow5_version)/,
    'a SLOW5 file',
    `${BASECALL} blue-crab s2p FILE -o reads.pod5, then dorado basecaller`,
  ],
  [/^CRAM[^ -~]/, 'a CRAM file', 'convert it first: samtools fastq FILE > reads.fastq'],
  [/^NCBI\.sra/, 'an SRA archive', 'convert it first: fasterq-dump FILE'],
  [/^PK[^ -~]{2}.*(xl\/|\[Content_Types\]\.xml)/s, 'an Excel workbook (xlsx)', SAVE_AS_CSV],
  [/^PK[^ -~]{2}.*opendocument\.spreadsheet/s, 'a spreadsheet (ods)', SAVE_AS_CSV],
  [/^\xd0\xcf.\xe0\xa1\xb1/s, 'an Excel workbook (xls)', SAVE_AS_CSV],
  [/^PK[^ -~]{2}/, 'a zip archive', 'unpack it first, and give the folder: unzip FILE -d reads'],
  [/^.{257}ustar[^!-~]/s, 'a tar archive', 'unpack it first, and give the folder: tar -xf FILE'],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', 'unpack it first, and give the folder: 7z x FILE'],
  [/^BZh[1-9]1AY&SY/, 'compressed with bzip2', 'pipe it in: bzip2 -dc FILE | oligoburst …'],
  [/^\xfd7zXZ/, 'compressed with xz', 'pipe it in: xz -dc FILE | oligoburst …'],
  [/^\(\xb5\/\xfd/, 'compressed with zstd', 'pipe it in: zstd -dc FILE | oligoburst …'],
];

export function foreignFormatOf(head: Buffer): ForeignFormat | undefined {
  const text = head.toString('latin1');
  const found = SIGNATURES.find(([signature]) => signature.test(text));
  return found && { name: found[1], advice: found[2] };
}

export function describeForeign(file: string, { name, advice }: ForeignFormat): string {
  return `${file} is ${name}; ${advice}`;
}
