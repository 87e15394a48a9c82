use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::*;

const TEXT: &str = "from,to\nZoë,Léa\nLéa,François\n";
const GRAPH: &str = "mutual Zoë>Léa Léa>François";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_encoding_line_end_and_packing_gives_the_same_graph() {
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        let plain = TEXT.replace('\n', end);
        let mut files = vec![encoding_rs::WINDOWS_1252.encode(&plain).0.into_owned()];
        for text in [format!("\u{FEFF}{plain}"), plain] {
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
        for file in files {
            assert_eq!(drawn(&read(gzip(&file))), GRAPH);
            assert_eq!(drawn(&read(file)), GRAPH);
        }
        assert_refused(&[(&["a b", "", "b c", "d"].join(end), "line 4")]);
    }
}

#[test]
fn a_code_page_is_guessed_aloud_or_named() {
    let bytes = encoding_rs::WINDOWS_1251.encode("Москва,Новгород\n").0;
    assert_noted(&read(&bytes), "--encoding");
    let named = |label: &str| {
        read_with(&bytes, &ReadOptions { encoding: Some(label.into()), ..ReadOptions::default() })
    };
    assert_eq!(drawn(&named("cp1251").unwrap()), "mutual Москва>Новгород");
    assert!(named("utf-8").unwrap_err().to_string().contains("line 1: this is not valid UTF-8"));
    assert_eq!(drawn(&read(b"from,to\nZo\xEB,L\xC3\xA9a\nL\xC3\xA9a,Fran\xC3\xA7ois")), GRAPH);
}

#[test]
fn what_is_not_text_is_refused() {
    let refusal = |bytes: &[u8]| read_with(bytes, &ReadOptions::default()).unwrap_err().to_string();
    assert!(refusal(b"PK\x03\x04abc").contains("save the sheet as CSV"));
    assert!(refusal(&gzip(TEXT.as_bytes())[..25]).contains("cut short"));
    // Members of a gzip file follow one another, so this unpacks to 65 MiB.
    assert!(refusal(&gzip(&[b'\n'; 1 << 20]).repeat(65)).contains("more than 64 MiB"));
}
