use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;

/// The least that makes an Office Open XML workbook. A sheet is a name, and its cells as `B2=text`.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: String| {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let (mut listed, mut related) = (String::new(), String::new());
    for ((name, cells), at) in sheets.iter().zip(1..) {
        listed += &format!("<sheet name='{name}' sheetId='{at}' r:id='r{at}'/>");
        related +=
            &format!("<Relationship Id='r{at}' Type='{RELATION}/worksheet' Target='worksheets/{at}.xml'/>");
        let cell = |(place, text): (&str, &str)| match text.parse::<f64>() {
            Ok(_) => format!("<c r='{place}'><v>{text}</v></c>"),
            Err(_) => format!("<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>"),
        };
        let cells: String = cells.split('|').filter_map(|cell| cell.split_once('=')).map(cell).collect();
        add(
            &format!("xl/worksheets/{at}.xml"),
            format!("<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>"),
        );
    }
    let main = format!("<Relationship Id='r' Type='{RELATION}/officeDocument' Target='xl/workbook.xml'/>");
    add("_rels/.rels", format!("<Relationships>{main}</Relationships>"));
    add("xl/workbook.xml", format!("<workbook xmlns:r='{RELATION}'><sheets>{listed}</sheets></workbook>"));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{related}</Relationships>"));
    archive.finish().unwrap().into_inner()
}

const WEB: &str = "B2=Visits in May|C4=Bee, big|D4=Fly|B5=#1|C5=2|B6=Briar|C6=1|D6=1.0";
const LIST: &str = "A1=from|B1=to|A2=7.0|B2=8";

#[test]
fn a_sheet_is_read_as_the_table_that_it_shows() {
    let book = workbook(&[("About", "A1=Counted by day|A2=Ask before use"), ("May", WEB), ("Empty", "")]);
    let input = read(&book);
    assert_eq!(drawn(&input), "bipartite #1>Bee, big Briar>Bee, big Briar>Fly");
    assert_noted(&input, "the sheet `May`");
}

#[test]
fn of_several_tables_one_must_be_named() {
    let book = workbook(&[("May", WEB), ("Links", LIST)]);
    let with = |sheet: Option<&str>| drawn_with(&book, |options| options.sheet = sheet.map(String::from));
    assert!(with(None).contains("`May`, `Links`; name one with --sheet"));
    assert_eq!([with(Some("links")), with(Some("2"))], ["mutual 7>8"; 2]);
    assert!(with(Some("June")).contains("there is no sheet `June`"));
}

#[test]
fn errors_name_the_row_and_limits_hold() {
    let refusal = |cells: &str| drawn_with(workbook(&[("S", cells)]), |_| {});
    assert!(refusal(&format!("{LIST}|A9=7")).starts_with("file, sheet `S`, line 9: expected two nodes"));
    let far: String = (1..5000).map(|row| format!("|A{row}=1|XFD{row}=1")).collect();
    assert!(refusal(&far).contains("more than 64 MiB"));
    assert!(drawn_with(&workbook(&[("S", LIST)])[..200], |_| {}).contains("not a workbook that can be read"));
}
