import * as z from 'zod';
import type { Problem } from '../problems.ts';
import { quote } from '../text.ts';

export const DEFAULT_TIME_LIMIT = 3600;

const text = z.string().max(10_000);
/** Seconds for one run of the program. Timers overflow after 24 days. */
const timeLimit = z.number().positive().max(2_000_000).default(DEFAULT_TIME_LIMIT);

export const commandFileSchema = z.strictObject({
  kind: z.literal('command'),
  argv: z.array(text).max(1000),
  folder: text.optional(),
  timeLimit,
});

export const functionFileSchema = z.strictObject({
  kind: z.enum(['r', 'python']),
  file: text,
  function: text,
  /** The Rscript or python to use, when not the usual one. */
  interpreter: text.optional(),
  /** A function of `parsTable` gets all the rows of a batch at once, and not one at a time. */
  wholeBatch: z.boolean().optional(),
  folder: text.optional(),
  timeLimit,
});

/** `folder` is where the program runs, and where relative paths start. */
export const commandSchema = commandFileSchema.extend({ folder: text });
export const functionSchema = functionFileSchema.extend({ folder: text });

export type CommandSimulator = z.output<typeof commandSchema>;
export type FunctionSimulator = z.output<typeof functionSchema>;
export type ProgramSimulator = CommandSimulator | FunctionSimulator;

export const LANGUAGE_NAMES = { r: 'R', python: 'Python' } as const;

/** One word of a command as a person should see it: nothing in it is invisible, or passes for another word. */
function shownWord(word: string): string {
  if (/^[\p{L}\p{N}_@%+=:,./\\{}-]+$/u.test(word)) return word;
  return JSON.stringify(word).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (mark) => `\\u{${mark.codePointAt(0)!.toString(16)}}`);
}

/** What would run, for the user to judge. */
export function describeProgram(program: ProgramSimulator): string {
  if (program.kind === 'command') return program.argv.map(shownWord).join(' ');
  const through = program.interpreter ? shownWord(program.interpreter) : LANGUAGE_NAMES[program.kind];
  return `${shownWord(program.function)}() of ${shownWord(program.file)}, through ${through}`;
}

/** `inputs` are the names of the parameters and constants. */
export function checkProgram(program: ProgramSimulator, inputs: readonly string[]): Problem[] {
  const problems: Problem[] = [];
  const need = (holds: unknown, field: string, message: string): void => {
    if (!holds) problems.push({ field, message });
  };
  if (program.kind === 'command') {
    need(program.argv[0]?.trim(), 'simulator.argv', 'The command needs a program to run.');
    for (const slot of ['{input}', '{output}']) {
      const message = `The command needs ${slot} among its arguments: Sumlik puts a file’s path there.`;
      need(
        program.argv.some((word) => word.includes(slot)),
        'simulator.argv',
        message,
      );
    }
  } else {
    need(program.file.trim(), 'simulator.file', `The model needs a file of ${LANGUAGE_NAMES[program.kind]} code.`);
    need(program.function.trim(), 'simulator.function', 'The model needs the name of the function that simulates.');
  }
  need(
    !inputs.includes('seed'),
    'parameters',
    `The name ${quote('seed')} is taken by the random seed that the program is given. Choose another.`,
  );
  return problems;
}
