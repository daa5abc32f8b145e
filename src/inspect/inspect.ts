import type { Format } from '../formats/detect.js';
import type { FileKind } from '../formats/read.js';
import type { identifyOligos } from './identify.js';
import { type ReadOptions, readSequences } from '../io/input.js';
import { Survey, type SurveyResult } from './survey.js';

/** Where the files differ in format, compression or encoding, that is "mixed". */
export interface Inspection extends SurveyResult {
  format: Format | 'mixed';
  compression?: FileKind['compression'] | 'mixed';
  encoding?: string;
  files: number;
  /** How the first sequences were encoded, if they are oligos of ours. */
  oligos?: Awaited<ReturnType<typeof identifyOligos>>;
}

/** Reads every record of these files. Any damage is an InputError. */
export async function inspectFiles(
  files: readonly string[],
  options: Pick<ReadOptions, 'onBytes' | 'signal'> = {},
): Promise<Inspection> {
  const survey = new Survey();
  const kinds: FileKind[] = [];
  let oligos: Inspection['oligos'];
  let isFirst = true;
  const onFormat = (kind: FileKind): void => void (kind.format !== 'empty' && kinds.push(kind));
  for (const file of files) {
    for await (const batch of readSequences(file, {
      ...options,
      strict: true,
      everyRecord: true,
      onFormat,
    })) {
      // Sequences with qualities are reads.
      if (isFirst && !batch.qualities) oligos = await (await import('./identify.js')).identifyOligos(batch);
      isFirst = false;
      survey.add(batch);
    }
  }

  const shared = <Key extends keyof FileKind>(key: Key): FileKind[Key] | 'mixed' | undefined =>
    kinds.every((kind) => kind[key] === kinds[0][key]) ? kinds[0]?.[key] : 'mixed';
  return {
    format: shared('format') ?? 'empty',
    compression: shared('compression'),
    encoding: shared('encoding'),
    files: files.length,
    ...survey.result(),
    oligos,
  };
}
