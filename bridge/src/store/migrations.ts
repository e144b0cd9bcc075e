/** Marks the file as ours: "FRWT". */
export const APPLICATION_ID = 0x46525754;

/**
 * Step n takes a store from format n to n + 1, and SQLite's `user_version` holds the format. A released step never
 * changes: add one. The JSON in `reports`, `events`, `outbox` and `state` is part of the format too.
 */
export const MIGRATIONS: readonly string[] = [
  `
  -- AUTOINCREMENT, because the export's cursors rely on ids never being used twice.
  CREATE TABLE reports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    game TEXT NOT NULL, version TEXT, phase TEXT NOT NULL,
    platform TEXT, device_class TEXT, gpu TEXT, gpu_vendor TEXT, gpu_tier TEXT, cpu TEXT, ram TEXT, vram TEXT,
    screen TEXT, scene TEXT, preset TEXT, resolution TEXT,
    event_id TEXT, session_id TEXT,
    received_at INTEGER NOT NULL, time INTEGER NOT NULL, client_time INTEGER, session_time_s REAL,
    frame_cap REAL, frame_generation INTEGER,
    duration_s REAL, avg_fps REAL, low_1_fps REAL, low_01_fps REAL, memory_peak_mb REAL,
    frames TEXT, detail TEXT NOT NULL
  );
  CREATE UNIQUE INDEX reports_by_event ON reports (game, event_id) WHERE event_id IS NOT NULL;
  CREATE INDEX reports_by_arrival ON reports (received_at);

  CREATE TABLE games (game TEXT PRIMARY KEY, reports INTEGER NOT NULL, last_report INTEGER NOT NULL) WITHOUT ROWID;
  CREATE TRIGGER count_report AFTER INSERT ON reports BEGIN
    INSERT INTO games VALUES (new.game, 1, new.received_at)
      ON CONFLICT (game) DO UPDATE SET reports = reports + 1, last_report = new.received_at;
  END;
  CREATE TRIGGER uncount_report AFTER DELETE ON reports BEGIN
    UPDATE games SET reports = reports - 1 WHERE game = old.game;
    DELETE FROM games WHERE game = old.game AND reports = 0;
  END;

  -- Sealed metric points, until the Collector takes them. A refusal sets a batch aside.
  CREATE TABLE outbox (id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL, batch TEXT NOT NULL, refusal TEXT);

  -- Digests of the sessions and runs that the export has counted.
  CREATE TABLE counted (digest TEXT PRIMARY KEY, time INTEGER NOT NULL) WITHOUT ROWID;
  CREATE INDEX counted_by_time ON counted (time);

  CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
  `,
  `
  -- The whole event is JSON in the last column; the others are for finding and counting. No version is 'unknown'.
  CREATE TABLE events (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    game TEXT NOT NULL, version TEXT NOT NULL, event_id TEXT, session_id TEXT,
    received_at INTEGER NOT NULL, time INTEGER NOT NULL,
    event_type TEXT NOT NULL, level TEXT NOT NULL, runtime TEXT, issue TEXT, failure TEXT, operation TEXT,
    event TEXT NOT NULL
  );
  CREATE UNIQUE INDEX events_by_event ON events (game, event_id) WHERE event_id IS NOT NULL;
  CREATE INDEX events_by_arrival ON events (received_at);
  CREATE INDEX events_by_release ON events (game, version, issue, session_id, level, time) WHERE issue IS NOT NULL;
  CREATE INDEX events_by_issue ON events (issue) WHERE issue IS NOT NULL;
  CREATE INDEX events_by_failure ON events (failure, runtime, time) WHERE failure IS NOT NULL;

  -- In lower case. An event has several when the copies of one failure each had their own.
  CREATE TABLE digests (digest TEXT, event INTEGER, PRIMARY KEY (digest, event)) WITHOUT ROWID;
  CREATE INDEX digests_by_event ON digests (event);
  CREATE TRIGGER drop_digests AFTER DELETE ON events BEGIN
    DELETE FROM digests WHERE event = old.id;
  END;

  -- Here and in sessions, received_at is the latest arrival.
  CREATE TABLE event_versions (
    game TEXT, version TEXT, events INTEGER NOT NULL, first_seen INTEGER NOT NULL, received_at INTEGER NOT NULL,
    PRIMARY KEY (game, version)
  ) WITHOUT ROWID;
  CREATE TRIGGER count_event AFTER INSERT ON events BEGIN
    INSERT INTO event_versions VALUES (new.game, new.version, 1, new.time, new.received_at)
      ON CONFLICT (game, version) DO UPDATE SET
        events = events + 1, received_at = max(received_at, new.received_at);
  END;

  -- Not filled from older reports: their sessions had no way to tell of an error.
  CREATE TABLE sessions (
    game TEXT, version TEXT, session_id TEXT,
    received_at INTEGER NOT NULL, last_seen INTEGER NOT NULL, last_error INTEGER,
    has_reports INTEGER NOT NULL, has_events INTEGER NOT NULL, has_mark INTEGER NOT NULL,
    PRIMARY KEY (game, version, session_id)
  ) WITHOUT ROWID;
  CREATE INDEX sessions_by_activity ON sessions (game, version, last_seen);
  CREATE TRIGGER session_of_report AFTER INSERT ON reports WHEN new.session_id IS NOT NULL BEGIN
    INSERT INTO sessions VALUES (
      new.game, coalesce(new.version, 'unknown'), new.session_id,
      new.received_at, min(new.time, new.received_at), NULL, 1, 0, 0
    ) ON CONFLICT (game, version, session_id) DO UPDATE SET
      received_at = max(received_at, excluded.received_at), last_seen = max(last_seen, excluded.last_seen),
      has_reports = 1;
  END;
  CREATE TRIGGER session_of_event AFTER INSERT ON events WHEN new.session_id IS NOT NULL BEGIN
    INSERT INTO sessions VALUES (
      new.game, new.version, new.session_id,
      new.received_at, min(new.time, new.received_at), iif(new.level = 'error', min(new.time, new.received_at), NULL),
      0, 1, new.event_type IN ('session_start', 'session_alive')
    ) ON CONFLICT (game, version, session_id) DO UPDATE SET
      received_at = max(received_at, excluded.received_at), last_seen = max(last_seen, excluded.last_seen),
      last_error = coalesce(max(last_error, excluded.last_error), last_error, excluded.last_error),
      has_events = 1, has_mark = max(has_mark, excluded.has_mark);
  END;

  CREATE TABLE source_maps (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    game TEXT NOT NULL, version TEXT NOT NULL, file TEXT NOT NULL,
    uploaded_at INTEGER NOT NULL, bytes INTEGER NOT NULL, map TEXT NOT NULL,
    UNIQUE (game, version, file)
  );
  `,
  `
  -- report-writer.ts does their work, once for each commit.
  DROP TRIGGER count_report;
  DROP TRIGGER session_of_report;

  -- The reports again, as columns: see blocks/block.ts. "deleted" has a byte for each row.
  CREATE TABLE blocks (
    last_id INTEGER PRIMARY KEY, first_id INTEGER NOT NULL,
    min_time INTEGER NOT NULL, max_time INTEGER NOT NULL,
    min_received_at INTEGER NOT NULL, max_received_at INTEGER NOT NULL,
    deleted BLOB
  );
  CREATE TABLE block_columns (block INTEGER NOT NULL, name TEXT NOT NULL, bytes BLOB NOT NULL, UNIQUE (block, name));

  -- So that a scrape counts the active sessions in the index alone.
  DROP INDEX sessions_by_activity;
  CREATE INDEX sessions_by_activity ON sessions (game, version, last_seen, has_events, last_error);
  `,
  `
  -- A block's columns are in a file: see blocks/block-file.ts.
  DROP TABLE block_columns;
  DELETE FROM blocks;
  ALTER TABLE blocks ADD COLUMN file TEXT;
  ALTER TABLE blocks ADD COLUMN bytes INTEGER;

  -- See session-notes.ts. So far, each report's session was noted with it.
  INSERT INTO state SELECT 'sessions/noted', coalesce(max(id), 0) FROM reports;

  -- When a game was first heard from, on the bridge's clock: see seniors.ts.
  CREATE TABLE first_heard (game TEXT PRIMARY KEY, time INTEGER NOT NULL) WITHOUT ROWID;
  CREATE INDEX first_heard_by_time ON first_heard (time);
  INSERT INTO first_heard SELECT game, min(time) FROM (
    SELECT game, last_report AS time FROM games UNION ALL SELECT game, received_at FROM event_versions
  ) GROUP BY game;
  CREATE TRIGGER hear_of_reports AFTER INSERT ON games BEGIN
    INSERT INTO first_heard VALUES (new.game, new.last_report) ON CONFLICT DO NOTHING;
  END;
  CREATE TRIGGER hear_of_events AFTER INSERT ON event_versions BEGIN
    INSERT INTO first_heard VALUES (new.game, new.received_at) ON CONFLICT DO NOTHING;
  END;
  CREATE TRIGGER reports_end AFTER DELETE ON games BEGIN
    DELETE FROM first_heard WHERE game = old.game AND NOT EXISTS (SELECT 1 FROM event_versions WHERE game = old.game);
  END;
  CREATE TRIGGER events_end AFTER DELETE ON event_versions BEGIN
    DELETE FROM first_heard WHERE game = old.game AND NOT EXISTS (SELECT 1 FROM event_versions WHERE game = old.game)
      AND NOT EXISTS (SELECT 1 FROM games WHERE game = old.game);
  END;
  `,
];
