/** The same text for equal plain values, whatever the order of their fields. Project files hold hashes of it. */
export function canonicalText(value: unknown): string {
  return JSON.stringify(value, (_, part) =>
    part?.constructor === Object
      ? Object.entries(part)
          .filter(([, field]) => field !== undefined)
          .sort(([a], [b]) => (a < b ? -1 : 1))
      : part,
  );
}
