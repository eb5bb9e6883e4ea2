import type { mixedRequests } from '../../shared/contract/mixed.ts';
import type { Handlers } from './session.ts';

export const mixedHandlers: Handlers<typeof mixedRequests> = {};
