//! A table of a report, for the page, Markdown and LaTeX.

use serde::Serialize;

use crate::terminal::printable;

const ROWS_ON_A_PAGE: usize = 36;
/// Sets the box 0, no wider than the line if it can.
const FITTED: &str =
    r"\ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi\usebox0";

#[derive(Serialize)]
pub struct Table {
    pub file: String,
    title: String,
    caption: String,
    header: Vec<String>,
    /// For each column.
    holds_numbers: Vec<bool>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(
        file: impl Into<String>,
        title: impl Into<String>,
        caption: impl Into<String>,
        header: impl IntoIterator<Item: Into<String>>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        const OF_NAMES: [&str; 9] =
            ["with", "held", "objective", "first", "second", "traffic", "instance", "layout", "solver"];
        let (header, rows): (Vec<String>, Vec<Vec<String>>) =
            (header.into_iter().map(Into::into).collect(), rows.into_iter().collect());
        let is_number = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit() || "+-–<".contains(c));
        let holds_numbers = |(column, name): (usize, &String)| {
            !OF_NAMES.contains(&name.as_str()) && rows.iter().all(|row| is_number(&row[column]))
        };
        let holds_numbers = header.iter().enumerate().map(holds_numbers).collect();
        Self { file: file.into(), title: title.into(), caption: caption.into(), header, holds_numbers, rows }
    }

    /// The first so many columns hold names, even if those look like numbers.
    pub fn with_names(mut self, columns: usize) -> Self {
        self.holds_numbers[..columns].fill(false);
        self
    }

    pub fn markdown(&self) -> String {
        let escape = |text: &str| escaped(text, |c| "\\`*_[]<>|&#~$!".contains(c).then(|| format!("\\{c}")));
        let line = |cells: &Vec<String>| {
            format!("| {} |\n", cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(" | "))
        };
        let rule: String =
            self.holds_numbers.iter().map(|&is_number| if is_number { "|--:" } else { "|---" }).collect();
        format!(
            "**{}.** {}\n\n{}{rule}|\n{}",
            escape(&self.title),
            escape(&self.caption),
            line(&self.header),
            self.rows.iter().map(line).collect::<String>()
        )
    }

    /// Floats that need the package `booktabs`. A long table goes on in further ones, and with `graphicx` a wide one shrinks.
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
                '±' => Some("$\\pm$".into()),
                '“' => Some("``".into()),
                '”' => Some("''".into()),
                '€' => Some("\\texteuro{}".into()),
                '₂' => Some("$_2$".into()),
                '²' => Some("$^2$".into()),
                'α' => Some("$\\alpha$".into()),
                'β' => Some("$\\beta$".into()),
                '\0'..='\x7f' => None,
                'À'..='ÿ' if !"Ð×Þð÷þ".contains(c) => None,
                // pdfLaTeX stops at most other letters; XeLaTeX and LuaLaTeX set them.
                _ => Some(format!("\\ifdefined\\Umathchar {c}\\else?\\fi{{}}")),
            })
        };
        let line = |cells: &Vec<String>| {
            format!("{} \\\\\n", cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(" & "))
        };
        let columns: String = self.holds_numbers.iter().map(|&is_number| if is_number { 'r' } else { 'l' }).collect();
        let float = |(part, rows): (usize, &[Vec<String>])| {
            let caption = match part {
                0 => format!(
                    "\\caption{{{}}}\\label{{tab:{}}}",
                    escape(&format!("{}. {}", self.title, self.caption)),
                    self.file.replace(|c: char| !c.is_ascii(), "-")
                ),
                _ => format!("\\caption{{{} (continued)}}", escape(&self.title)),
            };
            let (header, rows) = (line(&self.header), rows.iter().map(line).collect::<String>());
            let tabular = format!(
                "\\begin{{tabular}}{{{columns}}}\n\\toprule\n{header}\\midrule\n{rows}\\bottomrule\n\\end{{tabular}}"
            );
            format!(
                "\\begin{{table}}[htbp]\n\\centering\\small\n{caption}\n\\sbox0{{%\n{tabular}}}\n{FITTED}\n\\end{{table}}\n"
            )
        };
        let floats: String = self.rows.chunks(ROWS_ON_A_PAGE).enumerate().map(float).collect();
        format!("% Needs \\usepackage{{booktabs}}. With graphicx too, it shrinks to fit the line.\n{floats}")
    }
}

fn escaped(text: &str, escape: impl Fn(char) -> Option<String>) -> String {
    printable(text).chars().map(|c| escape(c).unwrap_or_else(|| c.to_string())).collect()
}
