//! The occurrences of a motif as CSV.

use std::io::{self, Write};
use std::ops::ControlFlow;

use crate::csv_escape::inert;
use crate::null::Motif;

impl Motif {
    /// Writes a line for each occurrence, under a header of the roles, with each node as `name` calls it.
    /// A name that a spreadsheet would run as a formula gets an apostrophe before it.
    pub fn write_csv<N: AsRef<str>>(&self, out: impl Write, name: impl Fn(u32) -> N) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(self.roles())?;
        let ended = self.for_each_occurrence(|nodes| {
            let written = writer.write_record(nodes.iter().map(|&node| inert(name(node).as_ref())));
            written.err().map_or(ControlFlow::Continue(()), ControlFlow::Break)
        });
        match ended.break_value().map(csv::Error::into_kind) {
            None => writer.flush(),
            Some(csv::ErrorKind::Io(error)) => Err(error),
            Some(other) => unreachable!("every line is as long as the header: {other:?}"),
        }
    }
}
