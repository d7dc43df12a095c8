import { InputError, mean, median, sum } from '@entropy-moe/core';

/** Where a sparse model sent P patches. */
export interface RoutingTrace {
  experts: number;
  topK: number;
  lengths: number[];
  /** Mean entropy of each patch, in nats. */
  entropies: number[];
  layers: {
    /** [P · K]: each patch's experts, best first. */
    chosen: number[];
    /** [P · K]: their mixture weights. */
    weights: number[];
    /** [E]: the bytes sent to each expert, as logged batch by batch. */
    bytes: number[];
  }[];
}

/** How much one expert was used, and for what. */
export interface ExpertUse {
  expert: number;
  /** Its share of the layer's hard assignments. */
  patchMass: number;
  /** The same with each patch counted by its bytes. */
  byteMass: number;
  /** Of its patches; null if it has none. */
  meanEntropy: number | null;
  /** The share of high-entropy patches that choose it, minus that of low-entropy patches. */
  rateShift: number;
}

/** The measures of the paper's routing table. */
export interface RoutingGeometry {
  /** Experts with at least 1% of the assignments. */
  activeExperts: number;
  /** The exponential of the entropy of the assignment shares. */
  effectiveExperts: number;
  /** The share of the two most used experts. */
  top2Mass: number;
  /** Jensen-Shannon divergence in bits between the assignments of patches up to and above the median entropy. */
  entropyJsd: number;
}

/** How one layer spread the patches over its experts. */
export interface LayerRouting extends RoutingGeometry {
  /** By rising mean entropy, unused experts last: one row of each of the paper's heat maps. */
  ranked: ExpertUse[];
  /** The largest gap between a logged byte share and patch share x mean length, normalised. */
  identityError: number;
  /** The share of patches whose experts are not one of the groups (0 and 1, 2 and 3, ...) that upcycling pairs. */
  splitPairs: number;
  /** The mean gap between a patch's largest and smallest mixture weight. Paired experts start at 0. */
  weightGap: number;
}

/** Measures are means over layers, but for `identityError`, which is the largest. */
export interface RoutingAnalysis extends Omit<LayerRouting, 'ranked'> {
  patches: number;
  meanPatchLength: number;
  medianEntropy: number;
  /** Between patch entropy and the logarithm of patch length; null if either never varies. */
  lengthCorrelation: number | null;
  layers: LayerRouting[];
}

const entropyNats = (shares: number[]): number => -sum(shares.map((p) => (p > 0 ? p * Math.log(p) : 0)));

function normalize(values: number[]): number[] {
  const total = sum(values);
  return values.map((value) => (total > 0 ? value / total : 0));
}

function jensenShannonBits(p: number[], q: number[]): number {
  const mixture = p.map((share, i) => (share + q[i]) / 2);
  return Math.max(0, entropyNats(mixture) - (entropyNats(p) + entropyNats(q)) / 2) / Math.LN2;
}

function correlation(xs: number[], ys: number[]): number | null {
  const [dx, dy] = [xs, ys].map((values) => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  });
  const [varianceX, varianceY] = [dx, dy].map((d) => mean(d.map((value) => value ** 2)));
  if (Math.min(varianceX, varianceY) < 1e-12) return null;
  return mean(dx.map((value, i) => value * dy[i])) / Math.sqrt(varianceX * varianceY);
}

function analyzeLayer(trace: RoutingTrace, layer: RoutingTrace['layers'][number], middle: number): LayerRouting {
  const { experts, topK, lengths, entropies } = trace;
  const [low, high, entropySums, lengthSums] = [0, 1, 2, 3].map(() => new Array<number>(experts).fill(0));
  let [split, gaps] = [0, 0];
  entropies.forEach((entropy, patch) => {
    const chosen = layer.chosen.slice(patch * topK, (patch + 1) * topK);
    for (const expert of chosen) {
      (entropy > middle ? high : low)[expert]++;
      entropySums[expert] += entropy;
      lengthSums[expert] += lengths[patch];
    }
    split += Number(chosen.some((expert) => Math.floor(expert / topK) !== Math.floor(chosen[0] / topK)));
    gaps += layer.weights[patch * topK] - layer.weights[(patch + 1) * topK - 1];
  });
  const counts = low.map((count, e) => count + high[e]);
  const [patchMass, byteMass, lowMass, highMass] = [counts, layer.bytes, low, high].map(normalize);
  const rebuilt = normalize(patchMass.map((mass, e) => (mass > 0 ? mass * (lengthSums[e] / counts[e]) : 0)));
  const hasBothHalves = sum(high) > 0;
  const uses = counts.map(
    (count, expert): ExpertUse => ({
      expert,
      patchMass: patchMass[expert],
      byteMass: byteMass[expert],
      meanEntropy: count > 0 ? entropySums[expert] / count : null,
      rateShift: hasBothHalves ? topK * (highMass[expert] - lowMass[expert]) : 0,
    }),
  );
  return {
    activeExperts: patchMass.filter((mass) => mass >= 0.01).length,
    effectiveExperts: Math.exp(entropyNats(patchMass)),
    top2Mass: sum(patchMass.toSorted((a, b) => b - a).slice(0, 2)),
    entropyJsd: hasBothHalves ? jensenShannonBits(lowMass, highMass) : 0,
    ranked: uses.sort((a, b) => (a.meanEntropy ?? Number.MAX_VALUE) - (b.meanEntropy ?? Number.MAX_VALUE)),
    identityError: Math.max(...rebuilt.map((share, e) => Math.abs(share - byteMass[e]))),
    splitPairs: split / entropies.length,
    weightGap: gaps / entropies.length,
  };
}

/** The paper's routing analysis of a trace, such as a `RoutingRecorder` makes. */
export function analyzeRouting(trace: RoutingTrace): RoutingAnalysis {
  const { lengths, entropies } = trace;
  if (lengths.length === 0 || trace.layers.length === 0) {
    throw new InputError('There are no routes to analyse. Score more text with a model that has experts.');
  }
  const medianEntropy = median(entropies);
  const layers = trace.layers.map((layer) => analyzeLayer(trace, layer, medianEntropy));
  const average = (key: keyof Omit<LayerRouting, 'ranked'>): number => mean(layers.map((layer) => layer[key]));
  return {
    patches: lengths.length,
    meanPatchLength: mean(lengths),
    medianEntropy,
    lengthCorrelation: correlation(entropies, lengths.map(Math.log)),
    activeExperts: average('activeExperts'),
    effectiveExperts: average('effectiveExperts'),
    top2Mass: average('top2Mass'),
    entropyJsd: average('entropyJsd'),
    identityError: Math.max(...layers.map((layer) => layer.identityError)),
    splitPairs: average('splitPairs'),
    weightGap: average('weightGap'),
    layers,
  };
}
