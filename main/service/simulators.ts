import type { simulatorRequests } from '../../shared/contract/simulators.ts';
import { readModel } from '../../shared/likelihood/model.ts';
import type { SimulationTasks } from '../../shared/tasks/simulation.ts';
import { likelihoodAnalysis } from '../workflow/likelihood/study.ts';
import type { Handlers } from './session.ts';

export const simulatorHandlers: Handlers<typeof simulatorRequests> = {
  'simulator.trial': ({ id, attempt }, session) => {
    const { model, problems } = readModel(likelihoodAnalysis(session.project, id));
    if (problems[0]) return { ok: false, problem: problems[0] };
    return session.glance('trial', ({ pool, signal }) =>
      pool.tasks<SimulationTasks>('simulation', { signal })('trial', { model, attempt }),
    );
  },
};
