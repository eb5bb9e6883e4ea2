import Database from 'better-sqlite3';

export function connect(path: string, options: Database.Options = {}): Database.Database {
  const db = new Database(path, { ...options, nativeBinding: process.env.SUMLIK_SQLITE_BINDING || undefined });
  db.pragma('foreign_keys = ON');
  db.pragma('trusted_schema = OFF');
  return db;
}
