//! Aligned columns for the terminal.

use unicode_width::UnicodeWidthStr;

use crate::terminal::printable;

/// A cell that is wider than this, and than twice the middle one of its column, pushes only its own row.
const WIDE: usize = 40;

/// The header of a column of numbers starts with `>`.
pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let names = header.iter().map(|name| printable(name.trim_start_matches('>'))).collect();
    let cells = rows.into_iter().map(|row| row.iter().map(|cell| printable(cell)).collect());
    let rows: Vec<Vec<String>> = [names].into_iter().chain(cells).collect();
    let widths: Vec<usize> = (0..header.len()).map(|column| width_of(&rows, column)).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).zip(header).map(|((cell, width), name)| {
            let blank = " ".repeat(width.saturating_sub(cell.width()));
            if name.starts_with('>') { format!("{blank}{cell}  ") } else { format!("{cell}{blank}  ") }
        });
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

fn width_of(rows: &[Vec<String>], column: usize) -> usize {
    let mut widths: Vec<usize> = rows.iter().filter_map(|row| Some(row.get(column)?.width())).collect();
    widths.sort_unstable();
    let most = WIDE.max(2 * widths[(widths.len() - 1) / 2]);
    widths.into_iter().rfind(|&width| width <= most).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    #[test]
    fn one_long_cell_pads_no_other_row() {
        let rows = ["A", &"x".repeat(500), "BB"].map(|id| vec![id.to_owned(), "7".into()]);
        let lengths: Vec<usize> = super::table(&["id", ">n"], rows).lines().map(str::len).collect();
        assert_eq!(lengths, [5, 5, 503, 5]);
    }
}
