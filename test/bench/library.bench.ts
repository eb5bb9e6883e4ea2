// Each library model on data that it simulated itself: are the known values in their 95% intervals?
// Name models to run only those. SEED chooses another data set.
import { LIBRARY, LIBRARY_IDS } from '../../shared/simulators/library/index.ts';
import { formatNumber } from '../../shared/text.ts';
import { scratchFolder, writeIn } from '../support/cli.ts';
import { recoveryAnalysis } from '../support/library.ts';
import { measured, printTable } from './measure.ts';

const asked = process.argv.slice(2);
const shown = (end) => (end === null ? 'bound' : formatNumber(end, 3));
let missed = 0;
const rows = (asked.length > 0 ? asked : LIBRARY_IDS).flatMap((id) => {
  const analysis = recoveryAnalysis(id, Number(process.env.SEED ?? 1));
  const { result, cpuSeconds } = measured(['run', writeIn(scratchFolder(), 'analysis.json', analysis)]);
  const run = [id, result.simulations, cpuSeconds.toFixed(1), result.warnings.map(({ code }) => code).join(' ')];
  return LIBRARY[id].parameters.map(({ name, example }, j) => {
    const { lower, upper } = result.intervals[name];
    const covered = (lower ?? -Infinity) <= example && example <= (upper ?? Infinity);
    if (!covered) missed++;
    const interval = `${shown(lower)} to ${shown(upper)}`;
    return [
      name,
      example,
      shown(result.estimate[name]),
      interval,
      covered ? 'yes' : 'NO',
      ...run.map((cell) => (j ? '' : cell)),
    ];
  });
});
printTable(['Parameter', 'True', 'Estimate', '95% interval', 'Covered', 'Model', 'Rows', 'CPU s', 'Warnings'], rows);
console.log(`\n${rows.length - missed} of ${rows.length} intervals hold the true value.`);
// One in twenty should miss. Three standard deviations more is a fault.
if (missed > 0.05 * rows.length + 3 * Math.sqrt(0.05 * 0.95 * rows.length)) process.exitCode = 1;
