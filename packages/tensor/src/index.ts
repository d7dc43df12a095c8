import '#bundled-require';
import '#gradients';

export * from './lean.js';
