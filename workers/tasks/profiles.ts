import type { ProfileTasks } from '../../shared/tasks/profiles.ts';
import { profile } from '../profiles/profile.ts';
import { serve } from '../serve.ts';

export default serve<ProfileTasks>({ profile });
