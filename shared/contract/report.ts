export const reportRequests = {};
