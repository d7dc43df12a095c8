/** Holds generated items back for as long as their ids may be the start of a stop sequence. */
export class StopFilter<Item> {
  private held: Item[] = [];
  private ids: number[] = [];

  constructor(private readonly stops: readonly Int32Array[]) {}

  /** True if this id completes a stop sequence, whose items are then dropped. */
  push(id: number, item: Item): boolean {
    this.held.push(item);
    this.ids.push(id);
    const length = this.overlap(true);
    this.held.length -= length;
    this.ids.length -= length;
    return length > 0;
  }

  /** The items that can no longer be part of a stop sequence; at the `end` of the text, all of them. */
  release(end = false): Item[] {
    const count = this.held.length - (end ? 0 : this.overlap(false));
    this.ids.splice(0, count);
    return this.held.splice(0, count);
  }

  /** The longest run at the end that one of the stops begins with, or with `whole` is. */
  private overlap(whole: boolean): number {
    for (let length = this.stops.length > 0 ? this.ids.length : 0; length > 0; length--) {
      const tail = this.ids.slice(-length);
      const matches = (stop: Int32Array): boolean =>
        (!whole || stop.length === length) && tail.every((id, i) => id === stop[i]);
      if (this.stops.some(matches)) return length;
    }
    return 0;
  }
}
