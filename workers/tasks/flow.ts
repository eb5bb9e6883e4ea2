import type { FlowTasks } from '../../shared/tasks/flow.ts';
import { trainFlow } from '../density/flow/train.ts';
import { serve } from '../serve.ts';

export default serve<FlowTasks>({ train: trainFlow });
