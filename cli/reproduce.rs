//! The command that gives a result again.

use std::borrow::Cow;
use std::ffi::OsString;

/// Flags that do not change the result or are written anew, with the number of values that each takes.
const INCIDENTAL: [(&str, usize); 6] =
    [("--json", 0), ("--out", 1), ("--threads", 1), ("--seed", 1), ("--time", 1), ("--looks", 1)];

/// This run's command line, with its seed and its number of looks, and without the flags that change nothing.
pub fn this_command(arguments: &[OsString], seed: u64, looks: Option<u64>) -> String {
    let mut given = arguments.iter().skip(1).map(|word| word.to_string_lossy().into_owned());
    let mut words = Vec::new();
    while let Some(word) = given.next() {
        let (flag, has_value) = word.split_once('=').map_or((&word[..], false), |(flag, _)| (flag, true));
        match INCIDENTAL.iter().find(|(name, _)| *name == flag) {
            Some(&(_, values)) => given.by_ref().take(if has_value { 0 } else { values }).for_each(drop),
            None => words.push(word),
        }
    }
    let flags_end = words.iter().position(|word| word == "--").unwrap_or(words.len());
    words.splice(flags_end..flags_end, [flag("--looks", looks), flag("--seed", Some(seed))].concat());
    command_line(&words)
}

/// The words of a flag, if it has a value.
pub fn flag(name: &str, value: Option<impl ToString>) -> Vec<String> {
    value.map_or(Vec::new(), |value| vec![name.into(), value.to_string()])
}

/// `fairdraw` with these arguments, quoted for a POSIX shell.
pub fn command_line(words: &[String]) -> String {
    let quoted = words.iter().map(|word| {
        // A spec needs no quotes, and reads better without.
        let is_plain =
            !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_.,:/+".contains(c));
        if is_plain { Cow::from(word) } else { shlex::try_quote(word).unwrap_or_default() }
    });
    std::iter::once("fairdraw".into()).chain(quoted).collect::<Vec<_>>().join(" ")
}
