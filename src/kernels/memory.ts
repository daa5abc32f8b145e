// Kernels are AssemblyScript. They run without a collector and without bounds checks.

/** Vector loads may run this far past either end of an area. */
const MARGIN: usize = 64;

/** The most that the runtime allocates at once. */
const LARGEST_AREA: usize = (1 << 30) - (1 << 16);
/** Kept free for objects, as `new` can only trap if there is no room. */
const SPARE_PAGES: i32 = 16;

/** Throws an error that says why, in src/core/kernel.ts. */
declare function fail(): void;

/** Zeroed memory, aligned to a cache line, that lives as long as the instance. */
export function allocate(bytes: usize): usize {
  if (bytes > LARGEST_AREA) fail();
  const lacking = i32(heap.alloc(0) >> 16) + i32(bytes >> 16) + SPARE_PAGES - memory.size();
  if (lacking > 0 && memory.grow(max(lacking, memory.size())) < 0 && memory.grow(lacking) < 0) fail();
  return (heap.alloc(bytes + 3 * MARGIN) + 2 * MARGIN - 1) & ~(MARGIN - 1);
}
