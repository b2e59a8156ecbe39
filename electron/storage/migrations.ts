/** "VSEC", in SQLite's header. */
export const APPLICATION_ID = 0x56534543;

/**
 * Entry n turns format n into format n + 1. A released entry never changes and uses no other code of ours.
 * Each format has a stored sample in test/electron/storage/formats.
 */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE variant (
     id TEXT PRIMARY KEY,
     position INTEGER NOT NULL,
     parent_id TEXT REFERENCES variant ON DELETE SET NULL,
     name TEXT NOT NULL,
     note TEXT NOT NULL DEFAULT '',
     colour INTEGER NOT NULL,
     revision INTEGER NOT NULL DEFAULT 0,
     removed_at INTEGER,
     design TEXT NOT NULL
   ) STRICT;
   CREATE TABLE project (
     id INTEGER PRIMARY KEY CHECK (id = 1),
     active_variant_id TEXT NOT NULL REFERENCES variant,
     baseline_variant_id TEXT NOT NULL REFERENCES variant
   ) STRICT;
   CREATE TABLE run (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     variant_id TEXT NOT NULL REFERENCES variant ON DELETE CASCADE,
     analysis_id TEXT NOT NULL,
     mode TEXT NOT NULL,
     fingerprint TEXT NOT NULL,
     finished_at INTEGER NOT NULL,
     milliseconds REAL NOT NULL,
     failed INTEGER NOT NULL,
     sample_count INTEGER NOT NULL
   ) STRICT;
   CREATE TABLE run_content (
     run_id INTEGER PRIMARY KEY REFERENCES run ON DELETE CASCADE,
     checksum TEXT NOT NULL,
     design TEXT NOT NULL,
     result TEXT NOT NULL
   ) STRICT;
   CREATE TABLE samples (
     run_id INTEGER NOT NULL REFERENCES run ON DELETE CASCADE,
     first INTEGER NOT NULL,
     data BLOB NOT NULL,
     PRIMARY KEY (run_id, first)
   ) STRICT;`,
];
