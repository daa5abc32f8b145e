// Kernels are AssemblyScript. They run without a collector and without bounds checks.

/** Vector loads may run this far past either end of an area. */
const MARGIN: usize = 64;

/** Zeroed memory, aligned to a cache line, that lives as long as the instance. */
export function allocate(bytes: usize): usize {
  return (heap.alloc(bytes + 3 * MARGIN) + 2 * MARGIN - 1) & ~(MARGIN - 1);
}
