//! Keeps a user's text from being run by a spreadsheet.

/// A spreadsheet would run text that starts like a formula; an apostrophe keeps it text.
pub(crate) fn inert(cell: &str) -> String {
    let formula = cell.starts_with(['=', '+', '-', '@', '\t', '\r']) && cell.parse::<f64>().is_err();
    if formula { format!("'{cell}") } else { cell.into() }
}
