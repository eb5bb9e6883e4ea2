import type { ReplicatedTasks } from '../../shared/tasks/replicated.ts';
import { firstDesign } from '../replicated/design.ts';
import { fitReplicated } from '../replicated/fit.ts';
import { proposePoints } from '../replicated/propose.ts';
import { serve } from '../serve.ts';

export default serve<ReplicatedTasks>({ design: firstDesign, propose: proposePoints, fit: fitReplicated });
