// These have the methods of Zod's full schemas, which a page that does not import them is spared.
import { z } from 'zod';
import { localCheck, stackCheck } from './config.js';

/** @internal @deprecated Use `validateConfig` of @entropy-moe/blt-model. */
export const stackSchema = /* @__PURE__ */ (() =>
  z.strictObject(stackCheck.shape).check(...(stackCheck.def.checks as z.core.$ZodCheck<object>[])))();

/** @internal @deprecated Use `validateConfig` of @entropy-moe/blt-model. */
export const localSchema = /* @__PURE__ */ (() =>
  z.strictObject(localCheck.shape).check(...(localCheck.def.checks as z.core.$ZodCheck<object>[])))();
