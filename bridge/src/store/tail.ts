/** Measured as stored JSON. In memory it is two to four times as much. */
const KEPT_BYTES = 4 * 2 ** 20;

export interface Written<Item> {
  item: Item;
  bytes: number;
}

/** The newest rows of a table, as they were written. Readers that keep up get them here, at no cost. */
export class Tail<Item extends { id: number }> {
  private rows: Array<Written<Item>> = [];
  private bytes = 0;

  add(written: Array<Written<Item>>): void {
    for (const row of written) {
      this.rows.push(row);
      this.bytes += row.bytes;
    }
    if (this.bytes <= KEPT_BYTES) return;
    // A quarter at once, so that the list is seldom moved.
    let dropped = 0;
    while (this.bytes > 0.75 * KEPT_BYTES) this.bytes -= this.rows[dropped++]!.bytes;
    this.rows = this.rows.slice(dropped);
  }

  /** The newest row stays, which shows that nothing comes after it. */
  dropUpTo(id: number): void {
    let dropped = 0;
    while (dropped < this.rows.length - 1 && this.rows[dropped]!.item.id <= id)
      this.bytes -= this.rows[dropped++]!.bytes;
    if (dropped > 0) this.rows = this.rows.slice(dropped);
  }

  /** Null when some of the rows after `id` may be in the table alone. */
  after(id: number, most: number): Item[] | null {
    const { rows } = this;
    if (rows.length === 0 || id < rows[0]!.item.id - 1) return null;
    // Ids can have gaps, so the row is at this place or before it.
    let first = Math.min(id + 1 - rows[0]!.item.id, rows.length);
    while (first > 0 && rows[first - 1]!.item.id > id) first--;
    return rows.slice(first, first + most).map(({ item }) => item);
  }

  clear(): void {
    this.rows = [];
    this.bytes = 0;
  }
}
