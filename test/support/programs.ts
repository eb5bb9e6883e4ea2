import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { writeIn } from './cli.ts';

/** Whether a test that needs this program should run. Under CI it always should. */
export const available = (program) => Boolean(process.env.CI) || !spawnSync(program, ['--version']).error;

/** The normal model from a row's seed, by the Lehmer generator and the Box–Muller transform. */
export function normalStatistics({ mu, s2, n, seed }) {
  let state = (seed % 2147483646) + 1;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const z = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const x = Array.from({ length: n }, () => mu + Math.sqrt(s2) * z());
  const mean = x.reduce((a, b) => a + b) / n;
  return { mean, var: x.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (n - 1) };
}

export function parseRows(text) {
  const [header, ...lines] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(header.map((name, j) => [name, Number(cells[j])])));
}

export const readRows = (path) => parseRows(readFileSync(path, 'utf8'));

export function csvOf(rows) {
  return `${[Object.keys(rows[0]), ...rows.map(Object.values)].join('\n')}\n`;
}

/** A program for the normal model. `meddle` is code that may change `rows` and `results` before they are written. */
export function normalProgram(folder, meddle = '', name = 'simulate.cjs') {
  const source = `const fs = require('node:fs');
    const rows = (${parseRows})(fs.readFileSync(process.argv[2], 'utf8'));
    let results = rows.map(${normalStatistics});
    ${meddle}
    fs.writeFileSync(process.argv[3], (${csvOf})(results));`;
  writeIn(folder, name, source);
  return { kind: 'command', argv: [process.execPath, name, '{input}', '{output}'] };
}

export const NORMAL_R = `mean_and_variance <- function(x) c(mean = mean(x), var = var(x))
myrnorm <- function(mu, s2, n) mean_and_variance(rnorm(n, mu, sqrt(s2)))
by_table <- function(parsTable) {
  as.data.frame(t(apply(parsTable, 1, function(row) myrnorm(row[["mu"]], row[["s2"]], row[["n"]]))))
}
`;

export const NORMAL_PYTHON = `import random, statistics

def simulate(mu, s2, n):
    x = [random.gauss(mu, s2 ** 0.5) for _ in range(n)]
    return {"mean": statistics.fmean(x), "var": statistics.variance(x)}

def by_table(parsTable):
    rows = [simulate(*point) for point in zip(parsTable["mu"], parsTable["s2"], parsTable["n"])]
    return {name: [row[name] for row in rows] for name in rows[0]}

if __name__ == "__main__":
    raise SystemExit("imported, not run")
`;
