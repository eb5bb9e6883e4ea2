export const CHANNELS = { request: 'sumlik:request', drop: 'sumlik:drop', event: 'sumlik:event' } as const;
