// For a page or a worker. In Node the package's name leads to node.ts.
import { useLeanWasm } from '@entropy-moe/backend-wasm/lean';
import { type BltConfig, countParameters, loadModelFromUrlAfter } from '@entropy-moe/blt-model';
import { readyForTraining, tf } from '@entropy-moe/tensor/lean';
import { type Ask, asker, type Complete, type Forget } from './asker.js';
import { inTurn } from './in-turn.js';

/** Up to here, threads and a GPU gain too little to be worth their download. */
const SMALL_MODEL = 1e6;

const backends = (): Promise<typeof import('@entropy-moe/backends/web')> => import('@entropy-moe/backends/web');
const useWhole = async (): Promise<unknown> => (await backends()).useBackend('auto');

/** Other routers, a selection bias and grouped heads use stock ops, which the lean backend lacks. */
const needsOnlyFusedOps = ({ moe, encoder, decoder }: BltConfig): boolean =>
  ['dense', 'entropy'].includes(moe.router) && !moe.selectionBias && !encoder.kvHeads && !decoder.kvHeads;

const isSmallTask = (config: BltConfig): boolean =>
  Boolean(config.template) && needsOnlyFusedOps(config) && countParameters(config).active <= SMALL_MODEL;

async function prepare(config: BltConfig): Promise<unknown> {
  // Gradients are there only if the page itself computes with tensors, and may then use any op.
  const isLean = isSmallTask(config) && !tf.getGradient(tf.Add);
  // Importing the wasm backend registers the stock cpu one, so only an active backend shows that one was chosen.
  if (tf.getBackend()) return isLean || readyForTraining();
  if (isLean) return useLeanWasm(useWhole).catch(useWhole);
  return (await backends()).useBackend('auto', { work: { task: 'generate', config } });
}

const calls = asker((source) => loadModelFromUrlAfter(source, (config) => inTurn(() => prepare(config))));

/** A model's answer to a prompt. The first call starts a backend if there is none, and loads the model, which stays in memory. */
export const ask: Ask = calls.ask;
/** As `ask`, but the text comes with its confidence, its `finishReason` and any warnings. */
export const complete: Complete = calls.complete;
/** Frees a model that `ask` has loaded, so that the next call reads it again. Wait for its answers first. */
export const forget: Forget = calls.forget;
