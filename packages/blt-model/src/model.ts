import { type BalanceWeighting, balanceLoss, routerZLoss } from '@entropy-moe/balance-loss';
import { PAD, refuseUnknownOptions, VOCAB_SIZE } from '@entropy-moe/core';
import { LocalDecoder } from '@entropy-moe/local-decoder';
import { LocalEncoder } from '@entropy-moe/local-encoder';
import { patchFeatures, type Route } from '@entropy-moe/moe-router';
import { attendPacked, type InitScales, type Parameter, Parameters, packIds } from '@entropy-moe/nn';
import { EntropyModel, type Sequence } from '@entropy-moe/patcher';
import { crossEntropy, type Tensor, tf } from '@entropy-moe/tensor/lean';
import { type Batch, packBatch } from './batch.js';
import { type BltConfig, validateConfig } from './config.js';
import { GlobalTransformer } from './global.js';

/** A sequence with the id to predict at each position; PAD where there is none. */
export interface TrainingSequence extends Sequence {
  targets: Int32Array;
  /** [T, tables]: the rows of the hash table to read, in place of those that the ids hash to. */
  hashRows?: Int32Array;
  /** The encoder's window, in place of the config's. The first sequence's holds for the whole batch. */
  encoderWindow?: number;
}

/** What is added to the cross-entropy, and how it is weighted. */
export interface LossOptions {
  /** λ in the paper; 0.02 unless given. */
  balanceCoefficient?: number;
  balanceWeighting?: BalanceWeighting;
  /** The weight of the routers' z-loss; 0 unless given. */
  zLossCoefficient?: number;
  /** A factor on `total`, such as this batch's share of the valid bytes of an update. */
  weight?: number;
}

/** The caller disposes the tensors of a loss. */
export interface Loss {
  /** Scalar to minimise: weight·(lossNats + λ·balance + any z-loss). */
  total: Tensor;
  /** Scalar: mean cross-entropy per valid target. */
  lossNats: Tensor;
  /** Scalar; 0 in a dense model. */
  balance: Tensor;
  routes: Route[];
  batch: Batch;
  validTargets: number;
}

/** A Byte Latent Transformer, dense or with experts, together with its entropy model. */
export class BltModel {
  /** `patching` and `moe.scale` may be replaced, as calibration does. The rest is fixed. */
  readonly config: BltConfig;
  readonly parameters = new Parameters();
  readonly entropyModel: EntropyModel;
  readonly encoder: LocalEncoder;
  readonly global: GlobalTransformer;
  readonly decoder: LocalDecoder;

  /** Declares the parameters but allocates nothing. `BltModel.create` also gives them values. */
  constructor(config: BltConfig) {
    this.config = validateConfig(config);
    const { entropyModel, encoder, decoder, global, hash, crossAttentionK } = this.config;
    this.entropyModel = new EntropyModel(entropyModel, this.parameters.scope('model.patcher', { exact: true }));
    this.encoder = new LocalEncoder(this.parameters, encoder, hash, crossAttentionK);
    this.global = new GlobalTransformer(this.parameters, this.config);
    this.decoder = new LocalDecoder(this.parameters, decoder, global.width, crossAttentionK);
  }

  /** A model with random weights on the active backend. */
  static create(config: BltConfig, seed = 0, scales?: InitScales): BltModel {
    const model = new BltModel(config);
    model.parameters.initialize(seed, scales);
    return model;
  }

  /** Everything but the entropy model, which is trained apart and then frozen. */
  get trainable(): Parameter[] {
    const frozen = new Set(this.entropyModel.parameters.list());
    return this.parameters.list().filter((parameter) => !frozen.has(parameter));
  }

  /** Pairs ids with the entropy model's view of them. */
  async sequence(ids: Int32Array): Promise<Sequence> {
    return { ids, entropies: await this.entropyModel.entropies(ids) };
  }

  /** Cuts sequences into patches and packs them for `forward`. */
  pack(sequences: Sequence[]): Batch {
    return packBatch(sequences, this.config.patching);
  }

  /** Next-id logits [T, V] for every position of the batch, and each sparse layer's route. The caller disposes both. */
  forward({ rows, bytes, patches, hashRows: given, encoderWindow }: Batch): { logits: Tensor; routes: Route[] } {
    if (bytes.ids.length === 0) return { logits: tf.zeros([0, VOCAB_SIZE]), routes: [] };
    const { config, encoder, global, decoder } = this;
    const window = encoderWindow ?? config.encoder.window;
    const attendEncoder = attendPacked({ ...config.encoder, window }, bytes.rowLengths, bytes.endsDocument);
    const attendGlobal = attendPacked(config.global, patches.rowLengths, patches.endsDocument);
    const attendDecoder = attendPacked(config.decoder, bytes.rowLengths, bytes.endsDocument);
    const hashRows = packIds(
      rows.map((row, i) => given?.[i]?.subarray(0, row.length * encoder.hasher.tables) ?? encoder.hasher.rows(row)),
    );
    const features = patchFeatures(patches, config.moe.scale);
    return tf.tidy(() => {
      const byteStates = encoder.encode(encoder.embed(bytes.ids, hashRows), attendEncoder); // [T, D]
      const { states, routes } = global.forward(encoder.pool(byteStates, patches.offsets), features, attendGlobal); // [P, G]
      const memory = decoder.remember(states);
      return { logits: decoder.forward(byteStates[byteStates.length - 1], memory, bytes.reads, attendDecoder), routes };
    });
  }

  /** The training objective. Differentiate it with `valueAndGradients`. */
  loss(sequences: TrainingSequence[], options: LossOptions = {}): Loss {
    refuseUnknownOptions(
      options,
      ['balanceCoefficient', 'balanceWeighting', 'zLossCoefficient', 'weight'],
      'model.loss',
    );
    const { balanceCoefficient = 0.02, balanceWeighting = 'bytes', zLossCoefficient = 0, weight = 1 } = options;
    const hashRows = sequences.map((sequence) => sequence.hashRows);
    const batch = { ...this.pack(sequences), hashRows, encoderWindow: sequences[0]?.encoderWindow };
    const targets = packIds(sequences.map((sequence, i) => sequence.targets.subarray(0, batch.rows[i].length)));
    if (targets.length !== batch.bytes.ids.length) throw new Error('A sequence has fewer targets than ids');
    const validTargets = targets.reduce((count, target) => count + Number(target !== PAD), 0);
    const tensors = tf.tidy(() => {
      const { logits, routes } = this.forward(batch);
      const lossNats = validTargets > 0 ? crossEntropy(logits, targets, 1 / validTargets) : tf.scalar(0);
      const routerLogits = routes.map((route) => route.logits);
      const balance = balanceLoss(routerLogits, batch.patches.lengths, balanceWeighting);
      let total = tf.add(lossNats, tf.mul(balance, balanceCoefficient));
      if (zLossCoefficient > 0)
        total = tf.add(total, tf.mul(routerZLoss(routerLogits, batch.patches.lengths), zLossCoefficient));
      return { total: tf.mul(total, weight), lossNats, balance, routes };
    });
    return { ...tensors, batch, validTargets };
  }

  /** Reads routes back as [layer][patch] lists of experts, best first. Pruned models keep the original numbers. */
  async readRoutes(routes: Pick<Route, 'chosen'>[]): Promise<number[][][]> {
    const layers = (await Promise.all(routes.map(({ chosen }) => chosen.array()))) as number[][][];
    const { kept } = this.config.moe;
    return kept ? layers.map((layer, n) => layer.map((chosen) => chosen.map((slot) => kept[n][slot]))) : layers;
  }

  dispose(): void {
    this.parameters.dispose();
  }
}
