// Unpacks the inlined module. LZMA packs it a fifth smaller than gzip does, and the decoders on npm would give back a
// quarter of that in their own size. The input comes from the build, so nothing here guards against damage.

/** Probabilities are out of 2^11, and each adapts to the bits that it has predicted. */
const model = (size: number): Uint16Array => new Uint16Array(size).fill(1024);

/** `range` and `code` are unsigned, but kept as signed 32-bit integers, which engines hold in registers. */
class RangeDecoder {
  readonly #input: Uint8Array;
  #at = 18;
  #range = -1;
  #code: number;

  constructor(input: Uint8Array, header: DataView) {
    this.#input = input;
    this.#code = header.getInt32(14);
  }

  /** Whether the code lies above `bound`. The range narrows to that side of it. */
  #isAbove(bound: number): number {
    const above = this.#code >>> 0 >= bound >>> 0 ? 1 : 0;
    this.#code = above ? (this.#code - bound) | 0 : this.#code;
    this.#range = above ? (this.#range - bound) | 0 : bound;
    return above;
  }

  #refill(): void {
    if (this.#range >>> 24) return;
    this.#range <<= 8;
    this.#code = (this.#code << 8) | (this.#input[this.#at++] ?? 0);
  }

  bit(odds: Uint16Array, index: number): number {
    const chance = odds[index] ?? 0;
    const bit = this.#isAbove(Math.imul(this.#range >>> 11, chance));
    odds[index] = bit ? chance - (chance >> 5) : chance + ((2048 - chance) >> 5);
    this.#refill();
    return bit;
  }

  /** Bits that were not worth predicting. */
  plain(bits: number): number {
    let value = 0;
    for (let i = 0; i < bits; i++) {
      const half = this.#range >>> 1;
      value = (value << 1) | this.#isAbove(half);
      this.#range = half;
      this.#refill();
    }
    return value;
  }

  /** A number whose bits each depend on those before, highest first or else lowest first. */
  tree(odds: Uint16Array, base: number, bits: number, lowestFirst = false): number {
    let node = 1;
    let reversed = 0;
    for (let i = 0; i < bits; i++) {
      node = (node << 1) | this.bit(odds, base + node);
      reversed |= (node & 1) << i;
    }
    return lowestFirst ? reversed : node - (1 << bits);
  }

  /** A byte. After a match, `expected` is the byte that would have continued it, and predicts until a bit differs. */
  literal(odds: Uint16Array, base: number, expected: number): number {
    let node = 1;
    for (let shift = 7; node < 0x100; shift--) {
      const expectedBit = (expected >> shift) & 1;
      const agrees = expected >= 0 && (expected | 0x100) >> (shift + 1) === node;
      node = (node << 1) | this.bit(odds, base + node + (agrees ? (1 + expectedBit) << 8 : 0));
    }
    return node;
  }

  /** A match's length, less 2. */
  length(odds: Uint16Array, position: number): number {
    if (!this.bit(odds, 0)) return this.tree(odds, 2 + 8 * position, 3);
    return this.bit(odds, 1) ? 16 + this.tree(odds, 258, 8) : 8 + this.tree(odds, 130 + 8 * position, 3);
  }

  /** A match's distance, less 1. */
  distance(odds: Uint16Array, length: number): number {
    const slot = this.tree(odds, 64 * Math.min(length, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const least = (2 | (slot & 1)) << bits;
    if (slot < 14) return least + this.tree(odds, 256 + least - slot, bits, true);
    return least + (this.plain(bits - 4) << 4) + this.tree(odds, 384, 4, true);
  }
}

/** `input` is an .lzma file that states its length, and whose literals do not depend on their position. */
export function unpackLzma(input: Uint8Array): Uint8Array<ArrayBuffer> {
  const header = new DataView(input.buffer, input.byteOffset);
  const contextBits = header.getUint8(0) % 9;
  const positionMask = (1 << Math.floor(header.getUint8(0) / 45)) - 1;
  const output = new Uint8Array(header.getUint32(5, true));
  const source = new RangeDecoder(input, header);
  const [isMatch, isRepeat, isLongRepeat] = [model(192), model(48), model(192)];
  const [literals, lengths, repeatLengths, distances] = [
    model(0x300 << contextBits),
    model(514),
    model(514),
    model(400),
  ];

  /** The last four distances, and a summary of the last few packets: below 7 after a literal. */
  const recent = [0, 0, 0, 0];
  let state = 0;
  for (let at = 0; at < output.length; ) {
    const position = at & positionMask;
    if (!source.bit(isMatch, 16 * state + position)) {
      const expected = state < 7 ? -1 : (output[at - 1 - (recent[0] ?? 0)] ?? 0);
      output[at] = source.literal(literals, 0x300 * ((output[at - 1] ?? 0) >> (8 - contextBits)), expected);
      at++;
      state = Math.max(0, state - (state < 10 ? 3 : 6));
      continue;
    }
    let length = -1;
    let reused = 0;
    let distance: number;
    if (source.bit(isRepeat, state)) {
      while (reused < 3 && source.bit(isRepeat, 12 * (reused + 1) + state)) reused++;
      const isOneByte = reused === 0 && !source.bit(isLongRepeat, 16 * state + position);
      if (!isOneByte) length = source.length(repeatLengths, position);
      distance = recent[reused] ?? 0;
      state = state >= 7 ? 11 : isOneByte ? 9 : 8;
    } else {
      length = source.length(lengths, position);
      distance = source.distance(distances, length);
      reused = 3;
      state = state >= 7 ? 10 : 7;
    }
    for (; reused > 0; reused--) recent[reused] = recent[reused - 1] ?? 0;
    recent[0] = distance;
    for (const end = at + length + 2; at < end; at++) output[at] = output[at - 1 - distance] ?? 0;
  }
  return output;
}
