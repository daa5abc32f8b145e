import { InputError } from '../../core/errors.js';
import { countOf, selectFrom, type SequenceBatch } from '../../core/sequences.js';
import { nameOf } from '../../io/files.js';
import { readSequences } from '../../io/input.js';

/** The oligos in these files, less empty records. Any damage is an error, and so is finding none. */
export async function* readOligos(
  files: readonly string[],
  onBytes: (count: number) => void,
): AsyncGenerator<SequenceBatch> {
  let found = false;
  for (const file of files) {
    for await (const batch of readSequences(file, { strict: true, onBytes })) {
      if (batch.bases.length === 0) continue;
      found = true;
      yield withoutEmpty(batch);
    }
  }
  if (!found) throw new InputError(`there are no oligos in ${files.map(nameOf).join(', ')}`);
}

function withoutEmpty(batch: SequenceBatch): SequenceBatch {
  const kept: number[] = [];
  for (let i = 0; i < countOf(batch); i++) if (batch.offsets[i + 1] > batch.offsets[i]) kept.push(i);
  return kept.length === countOf(batch) ? batch : selectFrom(batch, kept);
}
