// Kills a run at 50 random moments. The default tests do the same a few times.
import { killedRuns } from '../support/interruption.ts';
import { printTable } from './measure.ts';

const outcomes = await killedRuns(50);
const passed = ['intact', 'keptReported', 'same'].map((check) => outcomes.filter((outcome) => outcome[check]).length);
const sizes = new Set(outcomes.map(({ finished }) => finished)).size;
printTable(
  ['Kills', 'Distinct table sizes', 'Intact', 'Kept what was reported', 'Same result'],
  [[outcomes.length, sizes, ...passed]],
);
if (passed.some((count) => count < outcomes.length)) process.exitCode = 1;
