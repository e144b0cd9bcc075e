// Columns as bytes, and back. Bytes to decode start at a multiple of 8.
import type { Arena } from './arena';
import type { Names } from './block';

/** Two doubles: the bytes that each value takes, and what has been taken off the values. */
const HEAD_BYTES = 16;

type Wholes = Uint8Array | Uint16Array | Uint32Array;
const WHOLE_TYPES = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array } as const;
type Width = keyof typeof WHOLE_TYPES;

const widthFor = (highest: number): Width => (highest < 2 ** 8 ? 1 : highest < 2 ** 16 ? 2 : 4);

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

function wholesIn(bytes: Uint8Array, width: Width, count: number): Wholes {
  return new WHOLE_TYPES[width](bytes.buffer as ArrayBuffer, bytes.byteOffset + HEAD_BYTES, count);
}

/** Whole numbers that lie close together take 1, 2 or 4 bytes, with 0 for NaN. */
export function encodeNumbers(values: Float64Array): Uint8Array {
  let [lowest, highest, isWhole] = [Infinity, -Infinity, true];
  for (let at = 0; at < values.length && isWhole; at++) {
    const value = values[at]!;
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
    isWhole = Number.isNaN(value) || (Number.isInteger(value) && Math.abs(value) < 2 ** 52);
  }
  const base = lowest === Infinity ? 0 : lowest - 1;
  if (!isWhole || highest - base >= 2 ** 32) return Buffer.concat([bytesOf(Float64Array.of(8, 0)), bytesOf(values)]);
  const width = widthFor(highest - base);
  const steps = new Uint32Array(values.length);
  for (let at = 0; at < values.length; at++) steps[at] = values[at]! - base;
  return Buffer.concat([bytesOf(Float64Array.of(width, base)), bytesOf(new WHOLE_TYPES[width](steps))]);
}

export function decodeNumbers(bytes: Uint8Array, arena: Arena): Float64Array {
  const head = new Float64Array(bytes.buffer, bytes.byteOffset, 2);
  const [width, base] = [head[0]!, head[1]!];
  const count = (bytes.length - HEAD_BYTES) / width;
  if (width === 8) return new Float64Array(bytes.buffer, bytes.byteOffset + HEAD_BYTES, count);
  const { buffer, byteOffset } = arena.take(8 * count);
  const values = new Float64Array(buffer, byteOffset, count);
  values.set(wholesIn(bytes, width as Width, count));
  for (let at = 0; at < count; at++) values[at] = values[at] === 0 ? NaN : values[at]! + base;
  return values;
}

/** The codes' width and number, the codes, and the names as JSON. A lone name needs no codes. */
export function encodeNames({ names, codes }: Names): Uint8Array {
  const width = names.length <= 1 ? 0 : widthFor(names.length - 1);
  return Buffer.concat([
    bytesOf(Float64Array.of(width, codes.length)),
    bytesOf(width === 0 ? new Uint8Array(0) : new WHOLE_TYPES[width](codes)),
    Buffer.from(JSON.stringify(names)),
  ]);
}

export function decodeNames(bytes: Uint8Array, arena: Arena): Names {
  const head = new Float64Array(bytes.buffer, bytes.byteOffset, 2);
  const [width, count] = [head[0]!, head[1]!];
  const json = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('utf8', HEAD_BYTES + width * count);
  const { buffer, byteOffset } = arena.take(4 * count);
  const codes = new Uint32Array(buffer, byteOffset, count);
  if (width === 0) codes.fill(0);
  else codes.set(wholesIn(bytes, width as Width, count));
  return { names: JSON.parse(json) as Names['names'], codes };
}
