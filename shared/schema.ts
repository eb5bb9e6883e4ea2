import * as z from 'zod';
import { InputError } from './errors.ts';
import { quote, suggestion } from './text.ts';

// Zod would otherwise compile validators with `Function`.
z.config({ jitless: true });

export const id = z.int().positive();
export const label = z.string().max(1000);

const isPlainObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A JSON object whose keys are the user's names. It is read as a Map, where `__proto__` is a name like any other. */
export function byName<Value extends z.ZodType>(value: Value) {
  return z.preprocess(
    (given) => (isPlainObject(given) ? new Map(Object.entries(given)) : given),
    z.map(z.string(), value, { error: 'expected an object of names and values' }),
  );
}

type Issue = z.core.$ZodIssue;

/** Of the alternatives of a union, the one that the input came closest to. */
function deepest(issue: Issue): Issue {
  if (issue.code !== 'invalid_union') return issue;
  const [closest] = issue.errors.map((issues) => deepest(issues[0]!)).sort((a, b) => b.path.length - a.path.length);
  return closest?.path.length ? { ...closest, path: [...issue.path, ...closest.path] } : issue;
}

/** The names of the fields of a schema, at any depth. */
function fieldsOf(part: unknown): string[] {
  if (Array.isArray(part)) return part.flatMap(fieldsOf);
  if (part instanceof z.ZodObject) return [...Object.keys(part.shape), ...fieldsOf(Object.values(part.shape))];
  return part instanceof z.ZodType ? fieldsOf(Object.values(part.def)) : [];
}

function describeIssue(issue: Issue, schema: z.ZodType): string {
  const place = issue.path.length > 0 ? quote(issue.path.join('.')) : 'the top level';
  if (issue.code === 'unrecognized_keys') {
    const key = issue.keys[0]!;
    return `${quote(key)} is not a field of ${place}.${suggestion(
      key,
      fieldsOf(schema).filter((field) => field !== key),
    )}`;
  }
  if (issue.code === 'invalid_type' && issue.input === undefined) return `${place} is missing.`;
  const given = isPlainObject(issue.input) ? '' : ` (it is ${JSON.stringify(issue.input)?.slice(0, 60)})`;
  return `${place} is not valid: ${issue.message.replace(/^Invalid (input|option): /, '')}${given}.`;
}

/** Validates untrusted input. A misspelt field is reported, and not the missing one that it causes. */
export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown, source: string): z.output<Schema> {
  const parsed = schema.safeParse(input, { reportInput: true });
  if (parsed.success) return parsed.data;
  const issues = parsed.error.issues.map(deepest);
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]!;
  throw new InputError(`${source}: ${describeIssue(issue, schema)}`);
}
