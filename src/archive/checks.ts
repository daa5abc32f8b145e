// Checks of what comes to the encoding stages from outside.
import { types } from 'node:util';
import { isRecord, wrongInput } from '../core/checks.js';
import { InputError, OptionError } from '../core/errors.js';
import type { PacketBatch } from './address.js';
import type { ArchivePart } from './writer.js';

export function checkedPart(stage: string, given: unknown): ArchivePart {
  if (isRecord(given) && isRecord(given.manifest) && 'strands' in given)
    return given as unknown as ArchivePart;
  if (!isRecord(given) || !isRecord(given.shape)) throw wrongInput(stage, 'what cutSegments gives', given);
  const { shape, content } = given;
  if (!types.isUint8Array(content) || content.length !== shape.bytes) {
    throw new InputError(
      `${stage} was given a segment that does not hold the ${shape.bytes} bytes cut for it`,
    );
  }
  return given as unknown as ArchivePart;
}

export function checkedPackets(stage: string, given: unknown, packetBytes: number): PacketBatch {
  if (!isRecord(given) || !types.isUint8Array(given.packets) || typeof given.packetBytes !== 'number') {
    throw wrongInput(stage, 'the packets that addParity gives', given);
  }
  if (given.packetBytes !== packetBytes) {
    throw new OptionError(
      `${stage} makes strands that hold ${packetBytes} bytes, but was given packets of ${given.packetBytes}: give it the options that cutSegments got`,
    );
  }
  if (given.packets.length % packetBytes !== 0) {
    throw new InputError(
      `${stage} was given ${given.packets.length} bytes, which are not whole packets of ${packetBytes}`,
    );
  }
  return given as unknown as PacketBatch;
}
