import { yieldToIngest } from '../slices';
import { checked, type Database } from './database';

export interface MapKey {
  game: string;
  version: string;
  /** The script's path, with forward slashes. */
  file: string;
}

/** The uploaded source maps, as text. */
export class MapFiles {
  constructor(private readonly database: Database) {}

  /** Gives an id that no other upload has had. */
  put({ game, version, file }: MapKey, text: string, time: number): number {
    const sql = 'REPLACE INTO source_maps (game, version, file, uploaded_at, bytes, map) VALUES (?, ?, ?, ?, ?, ?)';
    this.database.run(sql, game, version, file, time, text.length, text);
    return this.find(game, version, [file])!;
  }

  /** The id of the longest of these files that the release has. */
  find(game: string, version: string, files: string[]): number | null {
    const sql = `SELECT id FROM source_maps WHERE game = ? AND version = ? AND file IN (SELECT value FROM json_each(?))
      ORDER BY length(file) DESC LIMIT 1`;
    return this.database.value<number>(sql, game, version, JSON.stringify(files));
  }

  text(id: number): string {
    return this.database.value<string>(`SELECT ${checked('map')} FROM source_maps WHERE id = ?`, id)!;
  }

  othersOfRelease({ game, version, file }: MapKey): { files: number; bytes: number } {
    const sql = 'SELECT count(*), total(bytes) FROM source_maps WHERE game = ? AND version = ? AND file != ?';
    const [files, bytes] = this.database.rows<[number, number]>(sql, game, version, file)[0]!;
    return { files, bytes };
  }

  deleteGame(game: string): Promise<number> {
    return this.delete('game = ?', game);
  }

  /** A release that is still played keeps its maps, however old they are. */
  deleteUnusedBefore(time: number): Promise<number> {
    const unused = (table: string): string =>
      `NOT EXISTS (SELECT 1 FROM ${table} WHERE game = source_maps.game AND version = source_maps.version)`;
    return this.delete(`uploaded_at < ? AND ${unused('event_versions')} AND ${unused('sessions')}`, time);
  }

  /** One by one, since a map can be many megabytes. */
  private async delete(where: string, value: string | number): Promise<number> {
    const { database } = this;
    let total = 0;
    for (const [id] of database.rows<[number]>(`SELECT id FROM source_maps WHERE ${where}`, value)) {
      total += database.transaction(() => database.run(`DELETE FROM source_maps WHERE id = ? AND ${where}`, id, value));
      await yieldToIngest();
    }
    return total;
  }
}
