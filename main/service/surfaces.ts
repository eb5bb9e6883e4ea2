import type { surfaceRequests } from '../../shared/contract/surfaces.ts';
import { storedMethodView } from '../workflow/likelihood/method-results.ts';
import type { Handlers } from './session.ts';

export const surfaceHandlers: Handlers<typeof surfaceRequests> = {
  'surfaces.view': ({ id }, { project }) => ({ view: storedMethodView({ project, id }) }),
};
