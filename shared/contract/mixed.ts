export const mixedRequests = {};
