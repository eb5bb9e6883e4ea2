import type { surfaceRequests } from '../../shared/contract/surfaces.ts';
import type { Handlers } from './session.ts';

export const surfaceHandlers: Handlers<typeof surfaceRequests> = {};
