//! The library names a setting by the command's flag. Here each becomes the keyword that stands for it.

/// The flags that have a keyword of the same name.
const FLAGS: [&str; 30] = [
    "colony",
    "columns",
    "comments",
    "connected",
    "encoding",
    "header",
    "input-format",
    "keep-all",
    "kind",
    "largest-part",
    "max-hours",
    "max-memory",
    "max-nodes",
    "max-work",
    "min-nodes",
    "missing",
    "reverse-edges",
    "samples",
    "separator",
    "sheet",
    "skip-columns",
    "skip-lines",
    "skip-rows",
    "stubs",
    "swaps-per-edge",
    "timeout",
    "transpose",
    "types",
    "weights",
    "zeros",
];

/// The word after a flag as a Python value, if it is the flag's value and not the rest of the sentence.
fn value(flag: &str, word: &str) -> Option<String> {
    let is_name = word.parse::<fairdraw::Kind>().is_ok()
        || fairdraw::io::format_names().into_iter().any(|name| name == word);
    match word {
        "yes" => Some("True".into()),
        "no" => Some("False".into()),
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
            Some(if flag.ends_with("columns") || flag.ends_with("rows") {
                format!("[{word}]")
            } else {
                word.into()
            })
        }
        _ => (is_name || ["keep", "drop", "zero", "sign", "shuffle"].contains(&word))
            .then(|| format!("{word:?}")),
    }
}

pub fn with_keywords(message: &str) -> String {
    let message = message.replace("--keep counts", "weights=\"counts\"");
    let message = ["largest-part", "connected"]
        .iter()
        .fold(message, |text, flag| text.replace(&format!("--{flag}"), &format!("--{flag} yes")));
    let mut parts = message.split("--");
    let mut text = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let (flag, rest) =
            part.split_at(part.find(|c: char| !c.is_ascii_lowercase() && c != '-').unwrap_or(part.len()));
        if !FLAGS.contains(&flag) {
            text += &format!("--{part}");
            continue;
        }
        let word = rest
            .strip_prefix(' ')
            .and_then(|rest| rest.split(' ').next())
            .unwrap_or_default()
            .trim_end_matches([',', ';', ')', '.', ':']);
        let given = value(flag, word).map_or(rest.into(), |value| value + &rest[1 + word.len()..]);
        text += &format!("{}={given}", flag.replace('-', "_"));
    }
    text
}
