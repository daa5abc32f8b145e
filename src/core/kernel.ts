import { readFileSync } from 'node:fs';
import { largestMemoryOf, outOfMemory } from './address-space.js';
import { packageFile } from './package-file.js';

/** What every WebAssembly module in src/kernels exports. Addresses are offsets into its memory. */
export interface KernelExports {
  memory: { buffer: ArrayBuffer };
  allocate(bytes: number): number;
}

// Node has WebAssembly, but its types come only with those of the DOM.
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

const PAGE_BYTES = 2 ** 16;
/** Room for any kernel's constants. */
const FIRST_PAGES = 64;

const compiled = new Map<string, object>();

function newMemory(kernel: string): object {
  try {
    const maximum = Math.floor(largestMemoryOf(kernel) / PAGE_BYTES);
    return new WebAssembly.Memory({ initial: FIRST_PAGES, maximum });
  } catch (error) {
    throw error instanceof RangeError ? outOfMemory(kernel) : error;
  }
}

/** One instance of a kernel. It never frees memory; all of it goes when the instance is collected. */
export class Kernel<Calls> {
  readonly call: Calls & KernelExports;
  private view: Uint8Array = new Uint8Array(0);
  private readonly areas = new Map<string, { address: number; size: number }>();

  constructor(name: string) {
    if (!compiled.has(name)) {
      compiled.set(name, new WebAssembly.Module(readFileSync(packageFile(`dist/kernels/${name}.wasm`))));
    }
    const fail = (): never => {
      throw outOfMemory(name);
    };
    const imports = { env: { memory: newMemory(name) }, memory: { fail } };
    this.call = new WebAssembly.Instance(compiled.get(name)!, imports).exports as Calls & KernelExports;
  }

  /** The whole memory. Any call may grow it and so empty an earlier view: do not keep one. */
  get bytes(): Uint8Array {
    if (this.view.length === 0) this.view = new Uint8Array(this.call.memory.buffer);
    return this.view;
  }

  /** The address of a named, reused area of at least `size` bytes. Its content is lost when it grows. */
  area(name: string, size: number): number {
    let area = this.areas.get(name);
    if (!area || area.size < size) {
      const roomy = area ? Math.ceil(size * 1.5) : size;
      area = { address: this.call.allocate(roomy) >>> 0, size: roomy };
      this.areas.set(name, area);
    }
    return area.address;
  }

  /** Copies `data` into a named area and returns its address. */
  put(name: string, data: ArrayBufferView): number {
    const address = this.area(name, data.byteLength);
    this.bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
    return address;
  }

  /** A copy of `size` bytes of the memory. */
  take(address: number, size: number): Uint8Array<ArrayBuffer> {
    // Memory that is about to be overwritten need not be zeroed.
    const copy = new Uint8Array(Buffer.allocUnsafeSlow(size).buffer, 0, size);
    copy.set(this.bytes.subarray(address, address + size));
    return copy;
  }
}
