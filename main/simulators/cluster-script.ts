// The files that make a cluster simulate the chunks of a folder.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import type { Model } from '../../shared/likelihood/model.ts';
import type { ProgramSimulator } from '../../shared/simulators/program.ts';
import { isProgram } from '../../shared/simulators/simulator.ts';
import type { Batch } from '../../shared/tasks/simulation.ts';
import { TASKS_FOLDER } from '../paths.ts';
import { functionCommand, namedFiles, writeDriver } from './command.ts';
import { ERROR_COLUMN } from './drivers.ts';

/** Runs Sumlik's own simulator, with the random streams that it has on the laptop. */
const NODE_DRIVER = String.raw`const { readFileSync, writeFileSync } = require('node:fs');
const { model, seed, purpose, chunks } = require('./model.json');
const [input, output] = process.argv.slice(2);
const rows = Int32Array.from(chunks[Number(/(\d+)\.csv$/.exec(input)[1]) - 1]);
const columns = model.parameters.length;
const lines = readFileSync(input, 'utf8').replace(/"[^"]*"/g, 'text').trim().split('\n').slice(1);
const values = Float64Array.from(lines.flatMap((line) => line.split(',', columns)));
const batch = { seed, purpose, rows, parameters: { rows: rows.length, columns, values } };
const quoted = (text) => '"' + text.replaceAll('"', '""') + '"';
require('./simulation.cjs').default({ name: 'simulate', input: { model, batch } }).then((outcome) => {
  if (!outcome.ok) throw new Error(outcome.failure.message);
  const { statistics, errors } = outcome.value;
  const cells = errors.map((error, i) => [
    ...Array.from(statistics.values.subarray(i * statistics.columns, (i + 1) * statistics.columns), (value) => (Number.isFinite(value) ? value : 'NA')),
    error === null ? 'NA' : quoted(error),
  ]);
  writeFileSync(output, [[...model.statistics, '${ERROR_COLUMN}'].map(quoted), ...cells].join('\n') + '\n');
});
`;

const PLACEHOLDER = `#!/bin/sh
# Replace the two lines below by your simulator. It reads "$1", a CSV file with one point per row, and writes "$2":
# a header with the names of the statistics, then one row for each point, in order. NA marks a failed simulation.
echo "Put your simulator in program/simulate.sh first." >&2
exit 1
`;

/** Copies the files that the program names from within its folder. A function's file is copied from anywhere. */
function copyProgram(program: ProgramSimulator, model: Model, target: string): string[] {
  const copies = new Map<string, string>();
  for (const { word, path } of namedFiles(program)) {
    const within = relative(program.folder, path);
    const outside = within.split(sep)[0] === '..' || isAbsolute(within);
    if (outside && program.kind === 'command') continue;
    const name = outside ? path.split(sep).at(-1)! : within;
    mkdirSync(dirname(join(target, name)), { recursive: true });
    copyFileSync(path, join(target, name));
    if (outside || word !== name) copies.set(word, `./${name.replaceAll(sep, '/')}`);
  }
  const words =
    program.kind === 'command' ? program.argv : functionCommand(program, model, writeDriver(program, target));
  return words.map((word) => copies.get(word) ?? word);
}

/** Fills the folder in which the simulator runs, and gives the command to run there. */
export function writeProgram(model: Model, chunks: Batch[], target: string): string[] {
  if (isProgram(model.simulator)) return copyProgram(model.simulator, model, target);
  if (model.simulator.kind === 'none') {
    writeFileSync(join(target, 'simulate.sh'), PLACEHOLDER);
    return ['sh', 'simulate.sh', '{input}', '{output}'];
  }
  const { seed, purpose } = chunks[0]!;
  const plan = { model, seed, purpose, chunks: chunks.map(({ rows }) => [...rows]) };
  writeFileSync(join(target, 'model.json'), JSON.stringify(plan));
  writeFileSync(join(target, 'simulate.cjs'), NODE_DRIVER);
  copyFileSync(join(TASKS_FOLDER, 'simulation.cjs'), join(target, 'simulation.cjs'));
  return ['node', 'simulate.cjs', '{input}', '{output}'];
}

/** One word for the shell, in which only the two slots are replaced. */
function shellWord(word: string): string {
  const parts = word.split(/(\{input\}|\{output\})/).filter(Boolean);
  const quoted = parts.map((part) => {
    if (part === '{input}' || part === '{output}') return `"$${part.slice(1, -1)}"`;
    return `'${part.replaceAll("'", `'\\''`)}'`;
  });
  return quoted.join('') || "''";
}

export function jobScript(command: string[], chunks: number, seconds: number): string {
  return `#!/bin/bash
#SBATCH --job-name=sumlik
#SBATCH --array=1-${chunks}
#SBATCH --cpus-per-task=1
#SBATCH --time=${Math.ceil(seconds / 60)}
#SBATCH --output=logs/chunk-%4a.log
# Add above what your cluster asks for (--account, --partition, --mem), and below any "module load".
# --time is in minutes, for one chunk. Submit from this folder with: sbatch job.sbatch

set -euo pipefail
chunk=$(printf 'chunk-%04d' "$SLURM_ARRAY_TASK_ID")
input="$PWD/chunks/$chunk.csv"
result="$PWD/results/$chunk.csv"
output="$PWD/results/unfinished-$chunk.csv"

mkdir -p results
rm -f "$output"
cd program
${command.map(shellWord).join(' ')}

# A result gets its name only once it is whole.
mv "$output" "$result"
`;
}

export const CLUSTER_README = `Simulations for Sumlik

1. Copy this folder to the cluster. Put any other files that your simulator needs in program/.
2. Check the top of job.sbatch, then, from this folder: sbatch job.sbatch
3. Copy the folder back, at any time, and import it in Sumlik, or: sumlik add PROJECT.sumlik FOLDER
   Sumlik takes what has finished, and gives the command that resubmits the rest. Nothing is counted twice.

chunks/   the points, one file for each task of the job array
program/  the simulator, which runs in that folder
results/  one file for each finished chunk
logs/     what each task printed
`;
