import type * as z from 'zod';

/** One thing that the window can ask: the schema that its input must pass, and the type of the answer. */
export interface RequestSpec<Input extends z.ZodType = z.ZodType, Output = unknown> {
  input: Input;
  output?: Output;
}

export function request<Output = void>() {
  return <Input extends z.ZodType>(input: Input): RequestSpec<Input, Output> => ({ input });
}

export type OutputOf<Spec> = Spec extends RequestSpec<z.ZodType, infer Output> ? Output : never;
