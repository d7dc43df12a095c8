export type { Limits } from './request.js';
export { type RunningServer, type ServeOptions, serve } from './server.js';
