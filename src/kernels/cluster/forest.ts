// Clusters, each with its first read, and their unions. An owner is a cluster number above a direction bit.
import { allocate } from '../memory';

/** For each cluster: the owner it was joined to (or 0), its reads so far, its first read's length and address. */
let clusters: usize = 0;
export let clusterCount = 0;

export function openForest(most: i32): void {
  clusters = allocate((most + 1) * 16);
}

function recordOf(owner: i32): usize {
  return clusters + (owner >> 1) * 16;
}

/** Starts a cluster and returns its owner. */
export function found(read: usize, length: i32): i32 {
  const owner = ++clusterCount << 1;
  const packed = heap.alloc((length + 3) >> 2);
  for (let i = 0; i < length; i += 4) {
    const four: u32 = (load<u32>(read + i) & 0x03030303) * 0x01041040;
    store<u8>(packed + (i >> 2), four >> 24);
  }
  store<i32>(recordOf(owner), length, 8);
  store<usize>(recordOf(owner), packed, 12);
  return owner;
}

/** Writes a cluster's first read, and returns its length. */
export function unpackFounder(owner: i32, to: usize): i32 {
  const length = load<i32>(recordOf(owner), 8);
  const packed = load<usize>(recordOf(owner), 12);
  for (let i = 0; i < length; i += 4) {
    const four: u32 = load<u8>(packed + (i >> 2));
    store<u32>(to + i, (four | (four << 6) | (four << 12) | (four << 18)) & 0x03030303);
  }
  return length;
}

/** Counts a read in, and returns how many the cluster has. */
export function admit(owner: i32): i32 {
  const size = load<i32>(recordOf(owner), 4) + 1;
  store<i32>(recordOf(owner), size, 4);
  return size;
}

export function rootOf(owner: i32): i32 {
  let root = owner;
  while (load<i32>(recordOf(root)) != 0) root = load<i32>(recordOf(root)) ^ (root & 1);
  if (root != owner) store<i32>(recordOf(owner), root ^ (owner & 1));
  return root;
}

/** Joins two different roots, given the way that one read faces each. The older stays the root. */
export function join(a: i32, b: i32): void {
  store<i32>(recordOf(max(a, b)), min(a, b) ^ (max(a, b) & 1));
}
