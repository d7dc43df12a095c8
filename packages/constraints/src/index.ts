export type { Constraint, Place } from './automaton/constraint.js';
export { type ConstraintOptions, compileConstraint } from './compile.js';
