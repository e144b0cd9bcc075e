/** Memory for one block's columns, which the next block's then take. A scan would otherwise allocate gigabytes. */
export class Arena {
  private buffer = new ArrayBuffer(0);
  private used = 0;

  /** It starts at a multiple of 8, and holds whatever was there before. */
  take(bytes: number): Uint8Array {
    if (this.used + bytes > this.buffer.byteLength) {
      this.buffer = new ArrayBuffer(2 * (this.used + bytes));
      this.used = 0;
    }
    const taken = new Uint8Array(this.buffer, this.used, bytes);
    this.used += (bytes + 7) & ~7;
    return taken;
  }

  clear(): void {
    this.used = 0;
  }
}

let spare: Arena | undefined;

export async function withArena<Result>(use: (arena: Arena) => Promise<Result>): Promise<Result> {
  const arena = spare ?? new Arena();
  spare = undefined;
  try {
    return await use(arena);
  } finally {
    spare = arena;
  }
}
