//! A table of a report, for the page, Markdown and LaTeX.

use serde::Serialize;

use crate::terminal::printable;

#[derive(Serialize)]
pub struct Table {
    pub file: String,
    pub title: String,
    pub header: Vec<String>,
    /// So many columns hold text; the rest hold numbers.
    pub text_columns: usize,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn markdown(&self) -> String {
        let escape = |text: &str| escaped(text, |c| "\\`*_[]<>|&#~$!".contains(c).then(|| format!("\\{c}")));
        let line = |cells: &Vec<String>| {
            format!("| {} |\n", cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(" | "))
        };
        let rule: String =
            (0..self.header.len()).map(|column| if column < self.text_columns { "|---" } else { "|--:" }).collect();
        format!(
            "**{}**\n\n{}{rule}|\n{}",
            escape(&self.title),
            line(&self.header),
            self.rows.iter().map(line).collect::<String>()
        )
    }

    /// A `tabular` that needs no package.
    pub fn latex(&self) -> String {
        let escape = |text: &str| {
            escaped(text, |c| match c {
                '&' | '%' | '$' | '#' | '_' | '{' | '}' => Some(format!("\\{c}")),
                '\\' => Some("\\textbackslash{}".into()),
                '~' => Some("\\textasciitilde{}".into()),
                '^' => Some("\\textasciicircum{}".into()),
                '<' | '>' | '|' => Some(format!("${c}$")),
                // After a line break these would be its arguments.
                '[' | '*' => Some(format!("{{{c}}}")),
                '–' => Some("--".into()),
                _ => None,
            })
        };
        let line = |cells: &Vec<String>| {
            format!("{} \\\\\n", cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(" & "))
        };
        let columns: String =
            (0..self.header.len()).map(|column| if column < self.text_columns { 'l' } else { 'r' }).collect();
        let (title, header, rows) =
            (printable(&self.title), line(&self.header), self.rows.iter().map(line).collect::<String>());
        format!(
            "% {title}\n\\begin{{tabular}}{{{columns}}}\n\\hline\n{header}\\hline\n{rows}\\hline\n\\end{{tabular}}\n"
        )
    }
}

fn escaped(text: &str, escape: impl Fn(char) -> Option<String>) -> String {
    printable(text).chars().map(|c| escape(c).unwrap_or_else(|| c.to_string())).collect()
}
