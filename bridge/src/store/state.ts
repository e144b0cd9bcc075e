import { checked, type Database } from './database';

/** Small JSON values by key: cursors, open regressions, what Slack has been told. */
export class State {
  constructor(private readonly database: Database) {}

  get<Value>(key: string): Value | undefined {
    const json = this.database.value<string>(`SELECT ${checked('value')} FROM state WHERE key = ?`, key);
    return json === null ? undefined : this.database.parse<Value>(json);
  }

  /** Touches the disk only when the value has changed. */
  set(key: string, value: unknown): void {
    this.database.run(
      'INSERT INTO state VALUES (?, ?) ON CONFLICT (key) DO UPDATE SET value = excluded.value WHERE value != excluded.value',
      key,
      JSON.stringify(value),
    );
  }

  delete(key: string): void {
    this.database.run('DELETE FROM state WHERE key = ?', key);
  }

  /** The values whose keys start with `prefix`, by the rest of the key. */
  under<Value>(prefix: string): Map<string, Value> {
    const rows = this.database.rows<[string, string]>(
      `SELECT ${checked('key', 'value')} FROM state WHERE instr(key, ?) = 1`,
      prefix,
    );
    return new Map(rows.map(([key, json]) => [key.slice(prefix.length), this.database.parse<Value>(json)]));
  }
}

export type Values = Pick<State, 'get' | 'set'>;

/** Holds changes in memory until the work that they describe is stored too. */
export class DraftState implements Values {
  private readonly changes = new Map<string, unknown>();

  constructor(private readonly state: State) {}

  get<Value>(key: string): Value | undefined {
    return (this.changes.get(key) as Value | undefined) ?? this.state.get<Value>(key);
  }

  set(key: string, value: unknown): void {
    this.changes.set(key, value);
  }

  save(): void {
    for (const [key, value] of this.changes) this.state.set(key, value);
  }

  discard(): void {
    this.changes.clear();
  }
}
