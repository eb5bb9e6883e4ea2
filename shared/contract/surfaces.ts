export const surfaceRequests = {};
