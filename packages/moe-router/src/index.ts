export { ExpertLayer, type ExpertLayerConfig, type Route } from './expert-layer.js';
export {
  extendHash,
  featureRange,
  fitRoutingScale,
  type PatchFacts,
  type PatchFeatures,
  patchFeatures,
  type RoutingScale,
} from './features.js';
export { type Interval, type Line, partitionAxis, reachableExperts } from './partition.js';
export type { Router, RouterContext, RouterFactory } from './router.js';
export {
  registerRouter,
  routerLines,
  routerNames,
  ScalarRouter,
} from './routers.js';
