/** A fault in what the user gave. Its message names the cause and the place, and is shown without a stack trace. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A fault of the surroundings (a full disk, a crashed worker), with a message written for the user. */
export class EnvironmentError extends Error {
  override name = 'EnvironmentError';
}

/** An error as it crosses a thread or process boundary, where classes are lost. */
export interface Failure {
  kind: 'input' | 'environment' | 'cancelled' | 'internal';
  message: string;
  stack?: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isCancellation(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'AbortError';
}

export function toFailure(error: unknown): Failure {
  if (isCancellation(error)) return { kind: 'cancelled', message: 'Stopped.' };
  if (error instanceof InputError) return { kind: 'input', message: error.message };
  if (error instanceof EnvironmentError) return { kind: 'environment', message: error.message };
  return { kind: 'internal', message: messageOf(error), stack: error instanceof Error ? error.stack : undefined };
}

export function fromFailure({ kind, message, stack }: Failure): Error {
  if (kind === 'input') return new InputError(message);
  if (kind === 'environment') return new EnvironmentError(message);
  return Object.assign(new Error(message), kind === 'cancelled' ? { name: 'AbortError' } : { stack });
}

export type Outcome<T> = { ok: true; value: T } | { ok: false; failure: Failure };

export async function capture<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, failure: toFailure(error) };
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if (outcome.ok) return outcome.value;
  throw fromFailure(outcome.failure);
}
