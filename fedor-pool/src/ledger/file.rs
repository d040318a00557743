//! Creating, recognising and opening the SQLite file.

use std::{fs, io, path::Path, time::Duration};

use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::LedgerError;

const APPLICATION_ID: i32 = i32::from_be_bytes(*b"FEDR");
const FORMAT: u32 = 1;
const LOCK_WAIT: Duration = Duration::from_secs(60);

/// Builds a ledger under a temporary name, and then moves it into place.
pub(super) fn create(
    path: &Path,
    fill: impl FnOnce(&Connection) -> Result<(), LedgerError>,
) -> Result<(), LedgerError> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().ok_or(LedgerError::AlreadyExists)?;
    // A temporary file is its owner's alone, and SQLite's journal inherits that.
    let draft = tempfile::Builder::new()
        .prefix(".fedor-new-")
        .tempfile_in(folder)?;

    let connection = connect(draft.path())?;
    connection.execute_batch(&format!(
        "PRAGMA journal_mode = MEMORY; BEGIN;
         PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT};"
    ))?;
    connection.execute_batch(include_str!("schema.sql"))?;
    fill(&connection)?;
    connection.execute_batch("COMMIT")?;
    drop(connection);

    draft
        .into_temp_path()
        .persist_noclobber(&path)
        .map_err(|failure| match failure.error.kind() {
            io::ErrorKind::AlreadyExists => LedgerError::AlreadyExists,
            _ => failure.error.into(),
        })?;
    // Makes the new name durable. Not every system can sync a folder.
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

pub(super) fn open(path: &Path) -> Result<Connection, LedgerError> {
    // An absolute path is never taken for ":memory:" or a URI.
    let path = std::path::absolute(path)?;
    match fs::metadata(&path) {
        Ok(found) if found.is_file() => {}
        Ok(_) => return Err(LedgerError::NotALedger),
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(LedgerError::NotFound),
        Err(error) => return Err(error.into()),
    }
    match read_header(&path) {
        Ok((APPLICATION_ID, 1..=FORMAT)) => connect(&path),
        Ok((APPLICATION_ID, format @ 1..)) => Err(LedgerError::NewerFormat { format }),
        Err(error) if error.sqlite_error_code() != Some(ErrorCode::NotADatabase) => {
            Err(error.into())
        }
        _ => Err(LedgerError::NotALedger),
    }
}

/// The application and format of a file, read with no lock, recovery or side
/// file. It goes through SQLite because closing a plain handle would drop the
/// locks that this process holds on the same file.
fn read_header(path: &Path) -> rusqlite::Result<(i32, u32)> {
    let bytes = path.as_os_str().as_encoded_bytes();
    let escaped: String = bytes.iter().map(|byte| format!("%{byte:02x}")).collect();
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let connection = Connection::open_with_flags(format!("file:{escaped}?immutable=1"), flags)?;
    // Lets SQLite read the header of a file that a writer is halfway through.
    connection.execute_batch("PRAGMA writable_schema = ON")?;
    let field = |name| connection.pragma_query_value(None, name, |row| row.get::<_, i32>(0));
    Ok((
        field("application_id")?,
        field("user_version")?.try_into().unwrap_or(0),
    ))
}

fn connect(path: &Path) -> Result<Connection, LedgerError> {
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let connection = Connection::open_with_flags(path, flags)?;
    connection.busy_timeout(LOCK_WAIT)?;
    // The rollback journal keeps the ledger one file, and EXTRA makes its
    // removal, which is the commit, outlast a power cut.
    connection.execute_batch(
        "PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA trusted_schema = OFF;",
    )?;
    Ok(connection)
}
