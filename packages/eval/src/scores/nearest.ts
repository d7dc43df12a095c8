const GRAM = 3;
/** A search goes through the rarest n-grams of its text, until it has met texts this often. That bounds its time. */
const MOST_VISITS = 30_000;

function gramsOf(text: string): Set<string> {
  const padded = ` ${text.toLowerCase()} `;
  return new Set(Array.from({ length: Math.max(1, padded.length - GRAM + 1) }, (_, at) => padded.slice(at, at + GRAM)));
}

/** Finds the most similar of some texts, by the cosine of their character trigrams, each weighted by its rarity. */
export class NearestText {
  private readonly holders = new Map<string, number[]>();
  private readonly lengths: Float64Array;
  private readonly products: Float64Array;

  constructor(texts: string[]) {
    for (const [index, text] of texts.entries()) {
      for (const gram of gramsOf(text)) if (!this.holders.get(gram)?.push(index)) this.holders.set(gram, [index]);
    }
    this.products = new Float64Array(texts.length);
    const squares = new Float64Array(texts.length);
    for (const holders of this.holders.values())
      for (const index of holders) squares[index] += this.squaredWeight(holders);
    this.lengths = squares.map(Math.sqrt);
  }

  /** Its index, or -1 if none shares an n-gram with `text`. */
  find(text: string): number {
    const { products, lengths } = this;
    const lists = Array.from(gramsOf(text), (gram) => this.holders.get(gram) ?? []).sort((a, b) => a.length - b.length);
    const met: number[] = [];
    let visits = 0;
    for (const holders of lists) {
      if (visits > MOST_VISITS) break;
      visits += holders.length;
      const weight = this.squaredWeight(holders);
      for (const index of holders) {
        if (products[index] === 0) met.push(index);
        products[index] += weight;
      }
    }
    let [best, highest] = [-1, 0];
    for (const index of met) {
      const similarity = products[index] / lengths[index];
      if (similarity > highest) [best, highest] = [index, similarity];
      products[index] = 0;
    }
    return best;
  }

  private squaredWeight(holders: number[]): number {
    return Math.log(1 + this.products.length / holders.length) ** 2;
  }
}
