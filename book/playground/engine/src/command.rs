//! The page's case as lines for a POSIX shell.

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use holdshort::{Error, Preset, Result};

use crate::case::{Case, MEMORY_IN_MB, file_of};

/// It writes its files to a new folder, so that it overwrites nothing.
pub fn script(case: &Case, list: &[u8]) -> Result<String> {
    case.limits().and(case.reading().map(drop))?;
    let ending = Path::new(&case.list_name).extension().and_then(|it| it.to_str());
    let list_name =
        format!("flights.{}", ending.filter(|it| it.chars().all(|c| c.is_ascii_alphanumeric())).unwrap_or("csv"));
    let (mut lines, mut flags) = (vec![writing(&list_name, list)], Vec::new());
    for (part, text) in
        [("layout", &case.layout), ("rules", &case.rules), ("solver", &case.solver), ("objective", &case.objective)]
    {
        let value = match Preset::all(part).iter().find(|preset| preset.text() == text) {
            Some(preset) => preset.name().to_owned(),
            None if part == "objective" && !case.has_objective_file() => text.trim().to_owned(),
            None => {
                lines.push(writing(&file_of(part), text.as_bytes()));
                file_of(part)
            }
        };
        flags.extend([format!("--{part}"), value]);
    }
    flags.extend(case.soft_slots.then_some(["--slots", "soft"]).into_iter().flatten().map(str::to_owned));
    let limit = if case.limits_work { "--work-limit" } else { "--time-limit" };
    flags.extend([limit, case.limit.trim(), "--memory-limit", &format!("{MEMORY_IN_MB}MB")].map(str::to_owned));
    flags.extend(case.reading_flags()?);
    if flags.iter().any(|flag| flag.contains(char::is_control)) {
        return Err(
            Error::new("a flag holds a control character").with_remedy("write the objective and the flags on one line")
        );
    }
    let flags: Vec<String> = flags.iter().map(|flag| quoted(flag)).collect();
    Ok(format!(
        "(\ncd \"$(mktemp -d)\" || exit\n{}\nholdshort solve {list_name} {}\n)\n",
        lines.join("\n"),
        flags.join(" ")
    ))
}

/// A terminal would act on control characters as they are pasted, even between quotes.
fn writing(name: &str, content: &[u8]) -> String {
    match str::from_utf8(content).ok().filter(|text| !text.contains(|c: char| c.is_control() && c != '\n')) {
        Some(text) => format!("printf %s {} > {name}", quoted(text)),
        None => format!("printf %s {} | base64 -d > {name}", BASE64_STANDARD.encode(content)),
    }
}

/// Only single quotes also keep `!` from an interactive shell.
fn quoted(text: &str) -> String {
    let is_plain = !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.,".contains(c));
    if is_plain { text.to_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
