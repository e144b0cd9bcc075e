// A packed histogram is a list of runs, in 32-bit words. A run holds one byte of the counts of neighbouring buckets,
// four buckets to a word, after a head:
//
//   first word of buckets (2 bytes) | words | which byte
//
// Long gaps take no room, few counts need a second byte, and adding a run up is one loop without a branch.
import { type Histogram, MIN_INDEX } from '@framewatch/core/histogram';
import type { WholeList } from './lists';

const LONGEST_RUN = 255;
const LONGEST_GAP = 3;
/** So that counts are seldom moved. */
const SPARE_WORDS = 20;

/** One byte of each count of the histogram that is being packed. */
let spread = new Int32Array(512);

/** Counts are below 2^32, which ingest's limit on frames sees to. */
export function packHistogram({ offset, counts }: Histogram, list: WholeList): void {
  const lead = (offset - MIN_INDEX) & 3;
  const firstWord = (offset - MIN_INDEX) >> 2;
  const wordCount = (lead + counts.length + 3) >> 2;
  if (spread.length < wordCount) spread = new Int32Array(wordCount);
  for (let place = 0, allBits = 1; place < 4 && allBits >>> (8 * place) !== 0; place++) {
    spread.fill(0, 0, wordCount);
    for (let slot = 0, at = lead; slot < counts.length; slot++, at++) {
      const count = counts[slot]!;
      allBits |= count;
      spread[at >> 2]! |= ((count >>> (8 * place)) & 255) << (8 * (at & 3));
    }
    for (let start = 0; start < wordCount; start++) {
      if (spread[start] === 0) continue;
      const limit = Math.min(wordCount, start + LONGEST_RUN);
      let last = start;
      for (let word = start + 1; word < limit && word - last <= LONGEST_GAP; word++)
        if (spread[word] !== 0) last = word;
      list.push((firstWord + start) | ((last + 1 - start) << 16) | (place << 24));
      for (let word = start; word <= last; word++) list.push(spread[word]!);
      start = last;
    }
  }
}

const [NO_COUNTS, NO_PAIRS] = [new Float64Array(0), new Int32Array(0)];
/** So many bytes of 255 still fit into 16 bits. */
const MOST_IN_PAIRS = 256;

/** Counts by bucket, over the span that has been used. */
export class Counts {
  /** In words of four buckets. */
  private first = 0;
  private size = 0;
  /** Empty until it is needed, which it never is for most of a large read's groups. */
  private values = NO_COUNTS;
  /**
   * Sums that are not yet in `values`, two to an addition: a word's even buckets, and then its odd ones. The counts'
   * first bytes have the first half, and their second bytes the other.
   */
  private pairs = NO_PAIRS;
  private inPairs = 0;

  /** Adds the one packed histogram between two places. A `sign` of -1 takes it away. */
  addPacked(words: Int32Array, from: number, to: number, sign: number): void {
    for (let at = from | 0; at < to;) {
      const head = words[at++]!;
      const word = head & 0xffff;
      const length = (head >> 16) & 255;
      const place = head >> 24;
      if (word < this.first || word + length > this.first + this.size) this.widen(word, word + length);
      const end = at + length;
      if (sign > 0 && place < 2) {
        const { pairs } = this;
        for (let slot = 2 * (place * this.size + word - this.first); at < end; at++, slot += 2) {
          const four = words[at]!;
          pairs[slot] = (pairs[slot]! + (four & 0xff00ff)) | 0;
          pairs[slot + 1] = (pairs[slot + 1]! + ((four >> 8) & 0xff00ff)) | 0;
        }
      } else {
        this.addSlowly(words.subarray(at, end), 4 * (word - this.first), sign * 256 ** place);
        at = end;
      }
    }
    if (++this.inPairs === MOST_IN_PAIRS) this.settle();
  }

  addAll(other: Counts): void {
    const { first, size } = other;
    if (size === 0) return;
    if (first < this.first || first + size > this.first + this.size) this.widen(first, first + size);
    this.settle();
    const shift = 4 * (first - this.first);
    for (let slot = 0; slot < 4 * size; slot++) this.values[shift + slot]! += other.countAt(slot);
  }

  /** From the first index with a count to the last. */
  used(): { offset: number; counts: number[] } {
    let [start, end] = [0, 4 * this.size];
    while (start < end && this.countAt(start) === 0) start++;
    while (start < end && this.countAt(end - 1) === 0) end--;
    const counts: number[] = [];
    for (let slot = start; slot < end; slot++) counts.push(this.countAt(slot));
    return { offset: start === end ? 0 : MIN_INDEX + 4 * this.first + start, counts };
  }

  private countAt(slot: number): number {
    const at = 2 * (slot >> 2) + (slot & 1);
    const shift = 8 * (slot & 2);
    const low = this.pairs[at]! >> shift;
    const high = this.pairs[2 * this.size + at]! >> shift;
    return (this.values.length > 0 ? this.values[slot]! : 0) + (low & 0xffff) + 256 * (high & 0xffff);
  }

  private addSlowly(words: Int32Array, firstSlot: number, weight: number): void {
    if (this.values.length === 0) this.settle();
    for (let at = 0; at < 4 * words.length; at++) {
      this.values[firstSlot + at]! += weight * ((words[at >> 2]! >> (8 * (at & 3))) & 255);
    }
  }

  private settle(): void {
    if (this.values.length === 0) this.values = new Float64Array(4 * this.size);
    for (let slot = 0; slot < this.values.length; slot++) this.values[slot] = this.countAt(slot);
    this.pairs.fill(0);
    this.inPairs = 0;
  }

  private widen(start: number, end: number): void {
    const { values, pairs, size } = this;
    const old = size === 0 ? start : this.first;
    this.first = start < old || size === 0 ? start - SPARE_WORDS : old;
    this.size = (end > old + size ? end + SPARE_WORDS : old + size) - this.first;
    const shift = old - this.first;
    this.pairs = new Int32Array(4 * this.size);
    this.pairs.set(pairs.subarray(0, 2 * size), 2 * shift);
    this.pairs.set(pairs.subarray(2 * size), 2 * (this.size + shift));
    if (values.length === 0) return;
    this.values = new Float64Array(4 * this.size);
    this.values.set(values, 4 * shift);
  }
}
