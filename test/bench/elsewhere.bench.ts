// One model, simulated in three ways: the ends of its intervals, with their stated errors. Needs Rscript.
import { normalThreeWays } from '../support/elsewhere.ts';
import { printTable } from './measure.ts';

const ways = ['Formulas', 'R function', 'propose and add'];
const endsOf = ({ intervals, intervalEnds }, name) =>
  ['lower', 'upper'].map((end, k) => `${intervals[name][end].toFixed(3)} ± ${intervalEnds[name][k].error.toFixed(3)}`);

printTable(
  ['3,000 simulations by', 'mu, lower', 'mu, upper', 's2, lower', 's2, upper'],
  normalThreeWays().map((result, i) => [ways[i], ...endsOf(result, 'mu'), ...endsOf(result, 's2')]),
);
