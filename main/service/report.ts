import type { reportRequests } from '../../shared/contract/report.ts';
import type { Handlers } from './session.ts';

export const reportHandlers: Handlers<typeof reportRequests> = {};
