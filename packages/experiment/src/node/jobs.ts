// The work of a comparison. Each job runs in a process of its own, and skips what the folder already holds.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useBackend } from '@entropy-moe/backends';
import { BltModel, countParameters } from '@entropy-moe/blt-model';
import { loadModel, loadPlugins } from '@entropy-moe/blt-model/node';
import { InputError } from '@entropy-moe/core';
import { peakMemoryBytes } from '@entropy-moe/core/node';
import {
  analyzeRouting,
  type BitsPerByte,
  bitsPerByte,
  entropyPartition,
  evaluateTask,
  mergeBatches,
  RoutingRecorder,
  type ScoredBatch,
} from '@entropy-moe/eval';
import { saveTaskResults } from '@entropy-moe/eval/node';
import { heldOutDocuments, previewTraining, readMetrics, type TrainOptions, train } from '@entropy-moe/trainer/node';
import { z } from 'zod';
import type { Arm } from '../arms.js';
import { auditCost, lossCurve, type StepRecord } from '../cost.js';
import type { Base, Run } from '../results.js';
import { HELD_OUT_BATCHES, ROUTING_BYTES } from './defaults.js';
import { ComparisonFolder, type RunId, readJson, type StoredTask, writeJson } from './folder.js';
import type { CompareProgress, Design } from './options.js';
import { checkSameText, planProtocol } from './plan.js';
import type { Plan, Protocol } from './protocol.js';

export type Job =
  | { kind: 'plan'; design: Design; protocol?: Protocol; arms: Record<string, Arm> }
  | { kind: 'dense'; design: Design; protocol: Protocol }
  | { kind: 'arm'; design: Design; protocol: Protocol; id: RunId; arm: Arm; tasks: StoredTask[] };

const MEMORY_FILE = 'memory.json';
const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

async function readLog(folder: string): Promise<(StepRecord & { patches: number })[]> {
  const steps = [];
  for await (const { step, loss, validBytes, patches, seconds, batchSeconds = 0 } of readMetrics(folder)) {
    // Whichever arm first meets a batch computes its entropies for all the others.
    steps.push({ step, lossNats: loss, validBytes, patches, seconds: seconds - batchSeconds });
  }
  return steps;
}

class Bench {
  private readonly folder: ComparisonFolder;

  constructor(
    private readonly design: Design,
    private readonly protocol: Protocol,
    private readonly report: (progress: CompareProgress) => void,
  ) {
    this.folder = new ComparisonFolder(design.out);
  }

  async dense(): Promise<void> {
    const { denseFolder, baseFile } = this.folder;
    const { init } = this.design;
    const trains = init === undefined && !this.protocol.fromScratch;
    if (trains) await this.train({ out: denseFolder, overrides: this.protocol.dense });
    const model = await (this.protocol.fromScratch ? this.untrained() : loadModel(init ?? denseFolder));
    const { bitsPerByte, documents, batches } = await this.score(model);
    const curve = trains ? lossCurve(await readLog(denseFolder)) : [];
    const base: Base = { bitsPerByte, batchBytes: batches.map(({ bytes }) => bytes), documents, curve };
    await writeJson(baseFile, base);
  }

  async arm(id: RunId, arm: Arm, tasks: StoredTask[], backend: string): Promise<void> {
    const { folder } = this;
    const out = folder.runFolder(id);
    const isNew = !existsSync(folder.runFile(id));
    if (isNew) {
      const { router, overrides: own } = arm;
      const { continued, armSteps } = this.protocol;
      const overrides = { ...continued, ...own, steps: armSteps?.[id.arm] ?? continued.steps };
      const init = this.protocol.fromScratch ? undefined : (this.design.init ?? folder.denseFolder);
      await this.train({ out, init, router, seed: id.seed, overrides });
    }
    const model = await loadModel(out);
    if (isNew) await writeJson(folder.runFile(id), await this.measure(id, model, backend));
    for (const task of folder.missingTasks(id, arm, tasks)) {
      this.report({ type: 'task', name: task.name });
      const stored = JSON.parse(readFileSync(folder.taskFile(task), 'utf8'));
      await saveTaskResults(folder.scoresFile(id, task), [await evaluateTask(model, stored.task)]);
    }
  }

  private async untrained(): Promise<BltModel> {
    const { data, val, read, out } = this.design;
    const { preset, dense: overrides } = this.protocol;
    return BltModel.create((await previewTraining({ data, val, read, out, preset, overrides })).settings.model);
  }

  /** Trains or resumes. The scoring is left to `score`, which does it batch by batch. */
  private async train(options: Omit<TrainOptions, 'data'>): Promise<void> {
    const { design, protocol } = this;
    const { data, val, read } = design;
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    const onProgress: TrainOptions['onProgress'] = (progress) => {
      if (progress.type === 'start') checkSameText(design.out, protocol, progress);
      // This comes before the last checkpoint, so a run that has that checkpoint has this file too.
      if (progress.type === 'step' && progress.phase === 'main' && progress.step === progress.steps) {
        writeFileSync(join(options.out, MEMORY_FILE), JSON.stringify({ version: 1, peakBytes: peakMemoryBytes() }));
      }
      this.report({ type: 'training', progress });
    };
    for (const name of STOP_SIGNALS) process.on(name, stop);
    try {
      const { preset } = protocol;
      await train({
        ...options,
        data,
        val,
        read,
        preset,
        resume: true,
        skipScoring: true,
        signal: controller.signal,
        onProgress,
      });
    } finally {
      for (const name of STOP_SIGNALS) process.off(name, stop);
    }
  }

  private async score(model: BltModel, recorder?: RoutingRecorder): Promise<BitsPerByte & { batches: ScoredBatch[] }> {
    const { data, val, read } = this.design;
    const { preset, heldOutBytes, continued } = this.protocol;
    const documents = heldOutDocuments({
      data,
      val,
      read,
      preset,
      overrides: { heldOutBytes: continued.heldOutBytes },
    });
    const batches: ScoredBatch[] = [];
    let bytes = 0;
    const score = await bitsPerByte(model, documents, {
      batchBytes: Math.min(2048, Math.max(64, Math.floor(heldOutBytes / HELD_OUT_BATCHES))),
      onBatch: async (batch, step) => {
        batches.push(batch);
        if (bytes < ROUTING_BYTES) await recorder?.add(step);
        bytes += batch.bytes;
        this.report({ type: 'training', progress: { type: 'evaluating', bytes } });
        await new Promise(setImmediate);
      },
    });
    if (!Number.isFinite(score.bitsPerByte)) throw new InputError('The held-out loss is not finite. Use a lower rate.');
    return { ...score, batches: mergeBatches(batches, HELD_OUT_BATCHES) };
  }

  private async measure(id: RunId, model: BltModel, backend: string): Promise<Run> {
    const out = this.folder.runFolder(id);
    const recorder = model.config.moe.router === 'dense' ? undefined : new RoutingRecorder(model);
    const { bitsPerByte, batches } = await this.score(model, recorder);
    if (batches.map(({ bytes }) => bytes).join() !== (await this.folder.readBase()).batchBytes.join()) {
      throw new InputError('The held-out text changed during the comparison. Restore it, or choose another --out.');
    }
    const log = await readLog(out);
    const counts = log.map(({ validBytes, patches }) => [validBytes, patches]);
    const { active, total, routers } = countParameters(model.config);
    const { peakBytes } = await readJson(join(out, MEMORY_FILE), z.object({ peakBytes: z.number() }));
    return {
      ...id,
      bitsPerByte,
      batchNats: batches.map(({ nats }) => nats),
      startBitsPerByte: log[0].lossNats / Math.LN2,
      batchFingerprint: createHash('sha256').update(JSON.stringify(counts)).digest('hex').slice(0, 16),
      parameters: { active, total, routers },
      backend,
      curve: lossCurve(log),
      cost: auditCost(log, peakBytes),
      routing: recorder ? analyzeRouting(recorder.trace) : null,
      partition: await entropyPartition(model),
      tasks: {},
    };
  }
}

/** Only planning gives a value back. The other jobs leave their results in the folder. */
export async function doJob(job: Job, report: (progress: CompareProgress) => void): Promise<Plan | undefined> {
  await loadPlugins(job.design.plugins ?? []);
  if (job.kind === 'plan') return planProtocol(job.design, job.protocol, job.arms);
  const { name, device } = await useBackend(job.protocol.backend);
  const bench = new Bench(job.design, job.protocol, report);
  await (job.kind === 'dense' ? bench.dense() : bench.arm(job.id, job.arm, job.tasks, `${name} (${device})`));
  return undefined;
}
