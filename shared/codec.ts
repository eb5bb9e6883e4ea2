import { decode, ExtensionCodec, encode } from '@msgpack/msgpack';

/** MessagePack extension types 1, 2 and 3: the little-endian bytes of a typed array. */
const ARRAY_TYPES = [Float64Array, Int32Array, Float32Array] as const;

const extensionCodec = new ExtensionCodec();
ARRAY_TYPES.forEach((ArrayType, index) => {
  extensionCodec.register({
    type: index + 1,
    encode: (value) => (value instanceof ArrayType ? bytesOf(value) : null),
    decode: (bytes) => new ArrayType(new Uint8Array(bytes).buffer),
  });
});

export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** Serialises plain values exactly, typed arrays and non-finite numbers included. */
export function pack(value: unknown): Uint8Array {
  return encode(value, { extensionCodec, ignoreUndefined: true });
}

export function unpack<T>(bytes: Uint8Array): T {
  return decode(bytes, { extensionCodec }) as T;
}
