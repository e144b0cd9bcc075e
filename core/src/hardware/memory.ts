const RAM_GB = [1, 2, 3, 4, 6, 8, 10, 12, 16, 18, 20, 24, 32, 36, 48, 64, 96, 128, 192, 256];
const VRAM_GB = [0.5, 1, 2, 3, 4, 6, 8, 10, 11, 12, 16, 20, 24, 32, 48, 64, 96, 128];

/** A client that divides bytes by 10^9 reports 16 GB as 17.18. */
const DECIMAL_EXCESS = 1.075;

type Classify = (gb: number | null) => string | null;

function classifier(sizes: number[], upperEdge: (size: number, next: number) => number): Classify {
  const classes = sizes.map((size, place) => ({
    name: `${size} GB`,
    upTo: place === sizes.length - 1 ? Infinity : upperEdge(size, sizes[place + 1]!),
  }));
  return (gb) => (gb === null || !Number.isFinite(gb) || gb <= 0 ? null : classes.find(({ upTo }) => gb <= upTo)!.name);
}

/** Rounds up, since firmware and an integrated GPU take their share first: 13.9 is a 16 GB laptop. */
export const ramClass = classifier(RAM_GB, (size) => size * DECIMAL_EXCESS);

/** Rounds to the nearest, since cards of 10, 11 and 12 GB all exist. */
export const vramClass = classifier(VRAM_GB, (size, next) => Math.sqrt(size * next));
