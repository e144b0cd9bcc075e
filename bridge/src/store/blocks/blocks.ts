import { entryOf } from '@framewatch/core/maps';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { ifWritable } from '../../errors';
import { SLICE_MS, Slices, yieldToIngest } from '../../slices';
import type { Database } from '../database';
import type { StoredReport } from '../report-rows';
import { withArena } from './arena';
import type { Block } from './block';
import { BlockTable, type Span } from './block-table';
import { OpenBlock } from './open-block';
import { type Selection, selectRows } from './select';

/** A block is written when it reaches either, so that writing or reading one takes a few ms. */
export const BLOCK_LIMITS = { reports: 4096, bytes: 2 ** 20 };
/** While the disk is full, the open block may grow to this many times its limits, so that reads go on. */
const MOST_OVERFILL = 8;
/** About a slice's worth, when they must be read from their table. */
const ROWS_A_STEP = 48;

/** The reports that blocks are made from. */
export interface Source {
  lastId(): number;
  /** Null when they are not all in memory. */
  inMemoryAfter(id: number): StoredReport[] | null;
  after(id: number, most: number): StoredReport[];
}

type Attempt = Span & { isSpoilt: boolean };

/** Keeps every report in a block: the full ones on disk, and the newest in memory, from where a restart remakes it. */
export class Blocks {
  private readonly table: BlockTable;
  private open = new OpenBlock();
  /** Null until the table has been asked. */
  private packed: number | null = null;
  private packing: Promise<void> | null = null;
  /** The blocks that are being made anew. A deletion from one spoils the attempt. */
  private readonly remaking = new Map<number, { span: Attempt; block: Promise<Block | null> }>();
  private isSwept = false;

  constructor(
    private readonly database: Database,
    private readonly source: Source,
    private readonly limits = BLOCK_LIMITS,
  ) {
    this.table = new BlockTable(database);
  }

  /** At most this many reports are in no block yet. */
  backlog(): number {
    return Math.max(0, this.source.lastId() - this.packedTo());
  }

  async pack(upTo = this.source.lastId()): Promise<void> {
    // One run at a time serves all who wait.
    while (this.packedTo() < upTo) await (this.packing ??= this.packUpTo(upTo).finally(() => (this.packing = null)));
  }

  /**
   * Visits, in order of arrival, every match that was stored when the call was made and has not been deleted since.
   * `visit` may be async, and ends the walk by giving 'stop'.
   */
  async visit(
    selection: Selection,
    visit: (block: Block, rows: Uint32Array, slices: Slices) => unknown,
  ): Promise<void> {
    const lastId = this.source.lastId();
    const upTo = Math.min(selection.ids?.[1] ?? lastId, lastId);
    const slices = new Slices();
    return withArena(async (arena) => {
      for (let after = selection.ids?.[0] ?? 0; after < upTo; arena.clear()) {
        if (slices.isOver()) await slices.next();
        // Again for each block, since a deletion can empty the open one.
        while (this.packedTo() < upTo) await this.pack(upTo);
        const stored = this.table.next(after, selection, arena);
        let outcome: unknown;
        try {
          if (stored && stored.firstId > upTo) return;
          const block = stored ? (stored.block ?? (await this.remake(stored, yieldToIngest))) : this.open;
          if (!block) continue;
          const rows = selectRows(block, selection, after, upTo);
          if (rows.length > 0) outcome = visit(block, rows, slices);
        } finally {
          stored?.block?.close();
        }
        if ((await outcome) === 'stop') return;
        after = stored?.lastId ?? upTo;
      }
    });
  }

  /** Call it in the transaction that deletes these reports. Their ids ascend. */
  strike(ids: number[]): void {
    for (const { span } of this.remaking.values())
      span.isSpoilt ||= ids[0]! <= span.lastId && ids.at(-1)! >= span.firstId;
    if (ids.at(-1)! > this.table.lastId()) {
      this.open = new OpenBlock();
      this.packed = null;
    }
    this.table.strike(ids);
  }

  /** Makes one block anew that has deleted reports, so that nothing of them stays. */
  async tidy(): Promise<void> {
    if (!this.isSwept) this.table.sweep();
    this.isSwept = true;
    const span = this.table.firstStruck();
    // Nobody waits for this.
    if (span) await this.remake(span, () => sleep(SLICE_MS));
  }

  fileBytes(): number {
    return this.table.fileBytes();
  }

  /** Every report up to this id is in a block. */
  packedTo(): number {
    return (this.packed ??= this.table.lastId());
  }

  /** From its reports. Null when some were deleted meanwhile. On a full disk it is given but not kept. */
  private remake({ firstId, lastId }: Span, pause: () => Promise<unknown>): Promise<Block | null> {
    return entryOf(this.remaking, lastId, () => {
      const span = { firstId, lastId, isSpoilt: false };
      return { span, block: this.make(span, pause).finally(() => this.remaking.delete(lastId)) };
    }).block;
  }

  private async make(span: Attempt, pause: () => Promise<unknown>): Promise<Block | null> {
    const block = new OpenBlock();
    for (let after = span.firstId - 1; after < span.lastId && !span.isSpoilt; await pause()) {
      const reports = this.source.after(after, ROWS_A_STEP);
      for (const report of reports) if (report.id <= span.lastId) block.add(report);
      after = reports.at(-1)?.id ?? Infinity;
    }
    if (span.isSpoilt) return null;
    ifWritable(() => this.database.transaction(() => this.table.write(span, block)));
    return block;
  }

  private async packUpTo(upTo: number): Promise<void> {
    for (let sliceEnd = performance.now() + SLICE_MS; this.packedTo() < upTo;) {
      const pausedAt = performance.now();
      if (pausedAt > sliceEnd) {
        await nextTurn();
        // As much time as ingest has just had, or it could never catch up with a full load.
        sliceEnd = performance.now() + Math.max(SLICE_MS, performance.now() - pausedAt);
      }
      const after = this.packedTo();
      // All that are in memory at once, or a busy ingest would push them out.
      const reports = this.source.inMemoryAfter(after) ?? this.source.after(after, ROWS_A_STEP);
      if (reports.length === 0) this.packed = upTo;
      let isWritable = true;
      for (const report of reports) {
        if (this.isOpenFull(MOST_OVERFILL)) this.writeOpen();
        this.open.add(report);
        this.packed = report.id;
        if (isWritable && this.isOpenFull(1)) isWritable = ifWritable(() => this.writeOpen());
      }
    }
  }

  private isOpenFull(times: number): boolean {
    return this.open.size >= times * this.limits.reports || this.open.variableBytes >= times * this.limits.bytes;
  }

  private writeOpen(): void {
    const ids = this.open.numbers('id');
    this.database.transaction(() => this.table.write({ firstId: ids[0]!, lastId: ids.at(-1)! }, this.open));
    this.open = new OpenBlock();
  }
}
