// This has the methods of Zod's full schemas, which a page that does not import it is spared.
import { z } from 'zod';
import { patchingCheck } from './rules.js';

/** @internal @deprecated Use `validateConfig` of @entropy-moe/blt-model. */
export const patchingSchema = /* @__PURE__ */ (() => z.strictObject(patchingCheck.shape))();
