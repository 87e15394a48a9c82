//! Spreadsheet workbooks: each sheet becomes the text of a table, with a line for each of its rows.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetVisible, Sheets};

use super::decode::unpacked_limit;
use super::read_error::{Fault, clipped, refuse, shown};
use super::write::field;
use crate::number_format::Joined;

type Book<'a> = Sheets<Cursor<&'a [u8]>>;
/// A row and a column, and the text of that cell.
type Cell = ((u32, u32), String);

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

pub(super) struct Sheet {
    pub name: String,
    /// The cells, separated by tabs.
    pub text: String,
    pub notes: Vec<String>,
}

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The sheet that is wanted, by name or by number from 1; or else all visible sheets that have content.
pub(super) fn sheets(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Sheet>, Fault> {
    let limit = unpacked_limit(bytes.len());
    if bytes.starts_with(ZIP) {
        check_unpacked_size(bytes, limit)?;
    }
    // The parsers index into what a damaged file may not have.
    std::panic::catch_unwind(|| read(bytes, wanted, limit))
        .unwrap_or_else(|_| Err(unreadable("it is damaged")))
}

fn unreadable(cause: impl std::fmt::Display) -> Fault {
    Fault::new(format!(
        "this is not a workbook that can be read ({}); unpack it if it is an archive, or save the sheet as CSV",
        clipped(&cause.to_string(), 100)
    ))
}

fn too_large(limit: u64) -> Fault {
    let limit = limit >> 20;
    Fault::new(format!(
        "it unpacks to more than {limit} MiB, the limit for a workbook of its size; save the sheet as CSV"
    ))
}

/// The sizes that an archive declares may be false, so every member is unpacked once and measured.
fn check_unpacked_size(bytes: &[u8], limit: u64) -> Result<(), Fault> {
    let (mut archive, mut left) = (zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?, limit);
    for at in 0..archive.len() {
        let mut member = archive.by_index(at).map_err(unreadable)?.take(left + 1);
        let size = std::io::copy(&mut member, &mut std::io::sink()).map_err(unreadable)?;
        left = left.checked_sub(size).ok_or_else(|| too_large(limit))?;
    }
    Ok(())
}

fn read(bytes: &[u8], wanted: Option<&str>, limit: u64) -> Result<Vec<Sheet>, Fault> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let names = book.sheet_names();
    let chosen: Vec<String> = if let Some(wanted) = wanted {
        let by_name = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase());
        let Some(name) = by_name.or_else(|| names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?)) else {
            let names = names.iter().map(|name| shown(name)).joined(", ");
            refuse!("there is no sheet {}; the sheets are {names}", shown(wanted));
        };
        vec![name.clone()]
    } else {
        let is_shown = |sheet: &&calamine::Sheet| {
            sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
        };
        book.sheets_metadata().iter().filter(is_shown).map(|sheet| sheet.name.clone()).collect()
    };
    let (mut sheets, mut budget) = (Vec::new(), Budget { left: limit, limit });
    for name in chosen {
        let mut notes = Vec::new();
        let cells = cells(&mut book, &name, &mut budget, &mut notes)?;
        if !cells.is_empty() {
            sheets.push(Sheet { name, text: as_table(cells, &mut budget)?, notes });
        }
    }
    Ok(sheets)
}

/// The bytes of text that the sheets may still give. Shared strings and far cells can make a small file huge.
struct Budget {
    left: u64,
    limit: u64,
}

impl Budget {
    fn spend(&mut self, bytes: u64) -> Result<(), Fault> {
        self.left = self.left.checked_sub(bytes).ok_or_else(|| too_large(self.limit))?;
        Ok(())
    }
}

fn cells(
    book: &mut Book,
    sheet: &str,
    budget: &mut Budget,
    notes: &mut Vec<String>,
) -> Result<Vec<Cell>, Fault> {
    let (mut cells, mut first_date) = (Vec::new(), None);
    let mut take = |place: (u32, u32), data: &Data| {
        let text = match data {
            Data::DateTime(date) if date.is_datetime() => {
                first_date.get_or_insert(u64::from(place.0) + 1);
                match date.to_ymd_hms_milli() {
                    (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
                    (year, month, day, h, m, s, _) => {
                        format!("{year}-{month:02}-{day:02}T{h:02}:{m:02}:{s:02}")
                    }
                }
            }
            // A line break within a cell only wraps its text.
            other => other.to_string().replace("\r\n", " ").replace(['\n', '\r', '\0'], " "),
        };
        budget.spend(text.len() as u64)?;
        cells.extend((!text.trim().is_empty()).then_some((place, text)));
        Ok(())
    };
    // A range has room for every cell between its corners, so the large formats are read cell by cell.
    match book {
        Sheets::Xlsx(book) => {
            let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
            while let Some(cell) = reader.next_cell().map_err(unreadable)? {
                take(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        Sheets::Xlsb(book) => {
            let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
            while let Some(cell) = reader.next_cell().map_err(unreadable)? {
                take(cell.get_position(), &cell.get_value().clone().into())?;
            }
        }
        book => {
            let range = book.worksheet_range(sheet).map_err(unreadable)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, data) in range.used_cells() {
                take((top + row as u32, left + column as u32), data)?;
            }
        }
    }
    notes.extend(
        first_date.map(|row| {
            format!("row {row} has a date; a spreadsheet may have made it of a name such as SEPT2")
        }),
    );
    Ok(cells)
}

/// The cells as lines of equal length, from the first column that is in use.
fn as_table(mut cells: Vec<Cell>, budget: &mut Budget) -> Result<String, Fault> {
    cells.sort_by_key(|&(place, _)| place);
    cells.dedup_by_key(|&mut (place, _)| place);
    let columns = || cells.iter().map(|&((_, column), _)| column);
    let (first, last) = (columns().min().unwrap_or(0), columns().max().unwrap_or(0));
    let (mut text, mut line) = (String::new(), 0);
    for row in cells.chunk_by(|a, b| a.0.0 == b.0.0) {
        let number = row[0].0.0;
        budget.spend(u64::from(number - line) + u64::from(last - first))?;
        text.extend((line..number).map(|_| '\n'));
        let mut at = first;
        for ((_, column), cell) in row {
            text.extend((at..*column).map(|_| '\t'));
            // A remark that starts with # stays a comment, but a name in a row of several cells does not.
            let is_remark = row.len() == 1 && cell.starts_with("# ");
            text.push_str(&if is_remark { cell.into() } else { field(cell.into()) });
            at = *column;
        }
        text.extend((at..last).map(|_| '\t'));
        line = number;
    }
    Ok(text)
}
