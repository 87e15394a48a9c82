//! A table as CSV.

use super::Table;
use crate::csv_escape::inert;

pub(super) fn render(table: &Table) -> String {
    let mut writer = ::csv::Writer::from_writer(Vec::new());
    for row in std::iter::once(&table.header).chain(&table.rows) {
        writer.write_record(row.iter().map(|cell| inert(cell))).expect("rows are as long as the header");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes every write")).into_owned()
}
