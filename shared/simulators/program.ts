import * as z from 'zod';
import type { Problem } from '../problems.ts';
import { quote } from '../text.ts';

export const DEFAULT_TIME_LIMIT = 3600;
/** Timers overflow after 24 days. */
export const MOST_SECONDS = 2_000_000;
export const USUAL_INTERPRETERS = { r: 'Rscript', python: 'python3' } as const;

const text = z.string().max(10_000);
/** Seconds for one run of the program. */
const timeLimit = z.number().positive().max(MOST_SECONDS).default(DEFAULT_TIME_LIMIT);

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
    need(program.argv[0]?.trim(), 'simulator.argv', 'The command is missing.');
    need(program.folder, 'simulator.folder', 'The folder in which the program runs is missing.');
    for (const slot of ['{input}', '{output}']) {
      const message = `The command needs ${slot} among its arguments: Sumlik puts a file’s path there.`;
      need(program.argv.length === 0 || program.argv.some((word) => word.includes(slot)), 'simulator.argv', message);
    }
  } else {
    need(program.file.trim(), 'simulator.file', `The ${LANGUAGE_NAMES[program.kind]} script is missing.`);
    need(program.function.trim(), 'simulator.function', 'The name of the function that simulates is missing.');
  }
  need(
    !inputs.includes('seed'),
    'parameters',
    `The name ${quote('seed')} is taken by the random seed that the program is given. Choose another.`,
  );
  return problems;
}

/** A function that a script defines. `inputs` are its arguments, with the default where that is a plain number. */
export interface ScriptFunction {
  name: string;
  inputs: { name: string; value?: number }[];
}

const DEFINITIONS = {
  r: /^([\p{L}.][\p{L}\p{N}._]*)\s*(?:<-|=)\s*(?:function|\\)\s*\(((?:[^()]|\([^()]*\)){0,2000})\)/gmu,
  python: /^def ([\p{L}_][\p{L}\p{N}_]*)\s*\(((?:[^()]|\([^()]*\)){0,2000})\)/gmu,
};

/** Found by pattern, since a script must not be run to be looked at. */
export function functionsIn(source: string, kind: FunctionSimulator['kind']): ScriptFunction[] {
  return [...source.replace(/#.*/g, '').matchAll(DEFINITIONS[kind])].map(([, name, list]) => ({
    name: name!,
    inputs: list!
      .replace(/\([^()]*\)|\[[^[\]]*\]|"[^"]*"|'[^']*'/g, '?')
      .split(',')
      .flatMap((argument) => {
        const [, input, fallback] = /^\s*([\p{L}_][\p{L}\p{N}._]*)[^=]*(?:=\s*(.*\S))?/su.exec(argument) ?? [];
        const value = fallback === undefined ? undefined : Number(fallback.replace(/L$/, ''));
        const given = input === undefined || input === 'seed' || input === 'parsTable';
        return given || Number.isNaN(value) ? [] : [{ name: input, value }];
      }),
  }));
}

/** Words are parted by spaces, and kept together by quotes. A backslash is an ordinary character, as Windows needs. */
export function splitCommand(line: string): string[] {
  const words = line.match(/(?:"[^"]*"?|'[^']*'?|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"?|'([^']*)'?/g, '$1$2'));
}

export function joinCommand(argv: string[]): string {
  return argv.map((word) => (/^[^\s"']+$/.test(word) ? word : `"${word.replaceAll('"', `"'"'"`)}"`)).join(' ');
}
