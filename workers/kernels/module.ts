const PAGE_BYTES = 65_536;

interface BaseExports {
  memory: WebAssembly.Memory;
  heapBase(): number;
}

/** A compiled kernel file and its scratch memory. */
export class KernelModule<Exports> {
  readonly exports: Exports & BaseExports;

  constructor(base64: string) {
    const module = new WebAssembly.Module(Buffer.from(base64, 'base64'));
    this.exports = new WebAssembly.Instance(module).exports as Exports & BaseExports;
  }

  /** Zeroed arrays of the given lengths, valid until the next call. A kernel takes an array's `byteOffset`. */
  scratch<Name extends string>(lengths: Record<Name, number>): Record<Name, Float64Array> {
    const { memory, heapBase } = this.exports;
    const aligned = (bytes: number): number => 64 * Math.ceil(bytes / 64);
    const entries = Object.entries<number>(lengths);
    let offset = aligned(heapBase());
    const missing = entries.reduce((end, [, length]) => end + aligned(8 * length), offset) - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    const arrays = entries.map(([name, length]) => {
      const array = new Float64Array(memory.buffer, offset, length).fill(0);
      offset += aligned(8 * length);
      return [name, array];
    });
    return Object.fromEntries(arrays);
  }
}
