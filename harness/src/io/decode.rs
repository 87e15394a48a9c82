//! The one place where bytes become text: gzip, encodings and line ends.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use super::ReadOptions;
use super::read_error::{Fault, counted, refuse, shown};
use crate::Error;

/// The most bytes that a file may have, also once it is unpacked.
const MAX_BYTES: u64 = 2 << 30;
/// A gzip file or a workbook may always unpack to this size, and beyond it to `MAX_RATIO` times its own.
const FREE_BYTES: u64 = 64 << 20;
const MAX_RATIO: u64 = 50;

const OTHER_FILES: [(&[u8], &str); 6] = [
    (b"BZh91AY", "packed with bzip2; unpack it first"),
    (b"\xFD7zXZ", "packed with xz; unpack it first"),
    (b"\x28\xB5\x2F\xFD", "packed with zstd; unpack it first"),
    (b"\x1F\x8B", "packed with gzip twice; unpack it first"),
    (b"\xFF\xFE\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32 text; save it as UTF-8"),
];

/// All the bytes of a stream, unpacked if it is gzip.
pub(super) fn bytes(name: &str, stream: impl Read) -> Result<Vec<u8>, Error> {
    let bytes = read_at_most(stream, MAX_BYTES).map_err(|source| Error::io(name, source))?;
    let too_large = || Fault::new(format!("a file may have at most {} GiB", MAX_BYTES >> 30));
    bytes.ok_or_else(too_large).and_then(unpack).map_err(|fault| fault.in_file(name))
}

/// The text of a file, with each line end as one LF.
pub(super) fn text(
    name: &str,
    bytes: Vec<u8>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<String, Error> {
    let chosen = options.encoding.as_deref().map(encoding_named).transpose()?;
    decode(bytes, chosen, notes).map(with_plain_line_ends).map_err(|fault| fault.in_file(name))
}

/// The most bytes that a packed file of this size may unpack to.
pub(super) fn unpacked_limit(size: usize) -> u64 {
    (size as u64 * MAX_RATIO).clamp(FREE_BYTES, MAX_BYTES)
}

fn encoding_named(label: &str) -> Result<&'static Encoding, Error> {
    // Windows numbers some code pages that the Encoding Standard knows only by name.
    let label = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let examples = "utf-8, utf-16le, windows-1252, shift_jis or gbk";
        Error::Setting(format!("{} is not an encoding; expected a label such as {examples}", shown(label)))
    })
}

fn read_at_most(stream: impl Read, limit: u64) -> std::io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    stream.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

fn unpack(bytes: Vec<u8>) -> Result<Vec<u8>, Fault> {
    if !bytes.starts_with(b"\x1F\x8B") {
        return Ok(bytes);
    }
    let limit = unpacked_limit(bytes.len());
    match read_at_most(MultiGzDecoder::new(&bytes[..]), limit) {
        Ok(Some(unpacked)) => Ok(unpacked),
        Ok(None) => refuse!(
            "it unpacks to more than {} MiB, the limit for a gzip file of its size; \
             unpack it yourself to read up to {} GiB",
            limit >> 20,
            MAX_BYTES >> 30
        ),
        Err(error) => refuse!("the gzip data is damaged or cut short: {error}"),
    }
}

fn decode(
    mut bytes: Vec<u8>,
    chosen: Option<&'static Encoding>,
    notes: &mut Vec<String>,
) -> Result<String, Fault> {
    if let Some((_, what)) = OTHER_FILES.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        refuse!("this is {what}");
    }
    if bytes.get(257..263).is_some_and(|magic| magic.starts_with(b"ustar") && bytes.contains(&0)) {
        refuse!("this is a tar archive; unpack it first");
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
        bytes.drain(..length);
        encoding
    });
    let text = match marked.or(chosen).or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) if encoding != UTF_8 => decode_as(encoding, &bytes)?,
        known => match String::from_utf8(bytes) {
            Ok(text) => text,
            Err(error) if known.is_some() => decode_as(UTF_8, error.as_bytes())?,
            Err(error) if error.as_bytes().contains(&0) => return Err(not_text()),
            Err(error) => decode_legacy(error.as_bytes(), notes)?,
        },
    };
    if text.contains('\0') { Err(not_text()) } else { Ok(text) }
}

fn not_text() -> Fault {
    Fault::new("this is not a text file: it has zero bytes; if it is text, name its --encoding")
}

/// Digits, separators and line ends have a zero high byte in UTF-16, and other text has no zero at all.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) * 32 > start.len()).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Fault> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if !damaged {
        return Ok(text.into_owned());
    }
    let before = with_plain_line_ends(text.split('\u{FFFD}').next().unwrap_or_default().into());
    let line = super::read_error::line_ends(before.as_bytes()) + 1;
    refuse!(line, "this is not valid {} text; name the right --encoding", encoding.name())
}

/// Text that is not UTF-8. A wrong guess misspells names but keeps them apart, so the graph is the same.
fn decode_legacy(bytes: &[u8], notes: &mut Vec<String>) -> Result<String, Fault> {
    if let Some(declared) = xml_encoding(bytes).filter(|&encoding| encoding != UTF_8) {
        return decode_as(declared, bytes);
    }
    let (letters, strays) = bytes.utf8_chunks().fold((0, 0), |(letters, strays), chunk| {
        (letters + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), strays + chunk.invalid().len())
    });
    if letters >= 2 * strays {
        let strays = counted(strays, "stray byte");
        notes.push(format!("read as UTF-8, with {strays} read as windows-1252; --encoding names another"));
        let pieces = bytes.utf8_chunks().flat_map(|chunk| {
            [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
        });
        return Ok(pieces.collect());
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(16);
    let end = bytes.len().min(first + (1 << 18));
    detector.feed(&bytes[first..end], end == bytes.len());
    let guess = detector.guess(None, Utf8Detection::Deny);
    notes.push(format!(
        "the text is not UTF-8, and is read as {}; if names look wrong, give --encoding",
        guess.name()
    ));
    decode_as(guess, bytes)
}

fn xml_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = start.strip_prefix("<?xml")?.split("?>").next()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    encoding_named(label).ok().map(Encoding::output_encoding)
}

/// Any number of CRs before an LF are part of that line end; any other CR is one itself.
fn with_plain_line_ends(mut text: String) -> String {
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1A}').len());
    for other in ['\u{85}', '\u{2028}', '\u{2029}'] {
        if !text.is_ascii() && text.contains(other) {
            text = text.replace(other, "\n");
        }
    }
    if !text.contains('\r') {
        return text;
    }
    let mut bytes = text.into_bytes();
    let (mut kept, mut returns) = (0, 0);
    for at in 0..bytes.len() {
        let byte = bytes[at];
        if byte == b'\r' {
            returns += 1;
        } else {
            kept -= if byte == b'\n' { returns } else { 0 };
            returns = 0;
        }
        bytes[kept] = if byte == b'\r' { b'\n' } else { byte };
        kept += 1;
    }
    bytes.truncate(kept);
    String::from_utf8(bytes).expect("only ASCII bytes were changed")
}
