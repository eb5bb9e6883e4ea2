import { createRequire } from 'node:module';
import type * as TensorFlow from '@tensorflow/tfjs';
import type { Backend } from '../../../shared/surfaces/flow.ts';

export type Tf = typeof TensorFlow;

export interface LoadedTensorFlow {
  tf: Tf;
  backend: Backend;
}

const NATIVE_PACKAGES = [
  ['native-gpu', '@tensorflow/tfjs-node-gpu'],
  ['native', '@tensorflow/tfjs-node'],
] as const;

/** The first native package that loads and computes, or else WebAssembly. */
export async function chooseBackend(load: (name: string) => unknown): Promise<LoadedTensorFlow> {
  // tfjs-node 4.22 calls these two, which Node 23 removed.
  const util = createRequire(__filename)('node:util');
  util.isNullOrUndefined ??= (value: unknown) => value === null || value === undefined;
  util.isArray ??= Array.isArray;
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '2';
  for (const [backend, name] of NATIVE_PACKAGES) {
    try {
      const tf = load(name) as Tf;
      if ((await tf.setBackend('tensorflow')) && tf.tidy(() => tf.sum(tf.tensor1d([1, 2])).dataSync()[0]) === 3)
        return { tf, backend };
    } catch {
      // Absent, without its library, or held by another thread. The next backend does the same work.
    }
  }
  // A package that got half way has left its own copy of the engine behind.
  for (const leftOver of ['_tfengine', '_tfGlobals']) Reflect.deleteProperty(globalThis, leftOver);
  const tf = await import('@tensorflow/tfjs');
  await import('@tensorflow/tfjs-backend-wasm');
  tf.enableProdMode();
  if (!(await tf.setBackend('wasm'))) throw new Error('TensorFlow’s WebAssembly backend did not start.');
  return { tf, backend: 'wasm' };
}

let loading: Promise<LoadedTensorFlow> | undefined;

export function loadTensorFlow(): Promise<LoadedTensorFlow> {
  loading ??= chooseBackend(createRequire(__filename));
  return loading;
}
