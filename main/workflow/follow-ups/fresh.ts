import type { Model } from '../../../shared/likelihood/model.ts';
import { indices, type Matrix, rowOf, selectRows, zeros } from '../../../shared/matrix.ts';
import { simulatorIdentity } from '../../../shared/simulators/simulator.ts';
import { outputName } from '../../store/outputs.ts';
import { type Job, timeLeftEstimator } from '../job.ts';
import { keyOf } from '../likelihood/keys.ts';
import { Simulating } from '../likelihood/simulate.ts';
import type { Study } from '../likelihood/study.ts';
import { finishedFitKey } from './stored.ts';

const SAVE_SECONDS = 2;

export interface FreshRequest {
  /** Names the random streams and the store. For one fit and purpose, a row is always at the same point. */
  purpose: string;
  label: string;
  model: Model;
  points: Matrix;
}

/** The statistics of simulations that stay out of the reference table. They are saved as they come, and none is made twice. */
export async function simulateFresh(
  job: Job,
  study: Study,
  { purpose, label, model, points }: FreshRequest,
): Promise<Matrix> {
  const name = outputName<{ made: Int32Array; statistics: Matrix }>(`fresh simulations: ${purpose}`);
  const key = keyOf(finishedFitKey(study), simulatorIdentity(model.simulator), model.statistics);
  const earlier = job.project.outputs.current(study.id, name, key);
  const made = new Int32Array(Math.max(points.rows, earlier?.made.length ?? 0));
  const statistics = zeros(made.length, model.statistics.length);
  made.set(earlier?.made ?? []);
  statistics.values.set(earlier?.statistics.values ?? []);
  const rows = Int32Array.from(indices(points.rows).filter((row) => !made[row]));
  if (rows.length > 0) {
    let [done, lastSaved] = [points.rows - rows.length, performance.now()];
    const timeLeft = timeLeftEstimator(done);
    const report = (): void =>
      job.report({ label, done, total: points.rows, secondsLeft: timeLeft(done, points.rows) });
    const save = (): void => {
      job.project.outputs.put(study.id, name, key, { made, statistics });
      lastSaved = performance.now();
    };
    const all = { seed: study.analysis.settings.seed, purpose, rows, parameters: selectRows(points, rows) };
    report();
    try {
      await new Simulating(job, model).run(all, (batch, result) => {
        batch.rows.forEach((row, i) => {
          rowOf(statistics, row).set(rowOf(result.statistics, i));
          // A simulator that stopped with an error may be mended, so that row is tried again another time.
          made[row] = result.errors[i] === null ? 1 : 0;
          if (!made[row]) rowOf(statistics, row).fill(Number.NaN);
        });
        done += batch.rows.length;
        if (performance.now() - lastSaved > 1000 * SAVE_SECONDS) save();
        report();
      });
    } finally {
      save();
    }
  }
  return selectRows(statistics, indices(points.rows));
}
